using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>How this study's assay would read a cell type at its usual depth. All threads share it.</summary>
internal sealed class UsualAssay(ModelTables tables, ReadCounts[] stretches, StateThresholds thresholds)
{
    public ModelTables Tables => tables;

    public StateThresholds Thresholds => thresholds;

    public int ObservedNodes { get; } = tables.Replicates.Count(replicates => replicates.Length > 0);

    /// <summary>By node.</summary>
    public float[] TypicalLogDepths { get; } = ObservedCells.TypicalLogDepths(tables, stretches);

    public AssayTable States { get; } = new(ReadNoise.Of(MeanDispersion(tables)), thresholds);

    // A cell type's level is the mean of its replicates, which divides their dispersion.
    private static float MeanDispersion(ModelTables tables) => tables.Samples.Average(sample =>
        tables.CellTypes[sample.Node].Dispersion / tables.Replicates[sample.Node].Length);
}
