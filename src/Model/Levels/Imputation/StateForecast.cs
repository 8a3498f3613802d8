using System.Numerics;
using PhyloEpi.Tracks.Model.Levels.Inference;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>The chances of u, p and m in one stretch, as the tree model gives them.</summary>
internal sealed class StateForecast(UsualAssay assay, ReadCounts reads)
{
    private static readonly float[] Squares = Array.ConvertAll(LevelGrid.Levels, level => level * level);

    public ObservedCells Observed { get; } = new(assay.Tables, assay.TypicalLogDepths, reads);

    /// <summary>By node and site, the level that the rest of the data predict.</summary>
    public float[][] Means { get; } = LevelVector.Columns(assay.Tables.Tree.Count, reads.SiteCount);

    /// <summary>Its standard deviation.</summary>
    public float[][] Deviations { get; } = LevelVector.Columns(assay.Tables.Tree.Count, reads.SiteCount);

    /// <param name="levels">The chance of each hidden level, from which the states follow.</param>
    /// <param name="predicted">The same without the cell's own reads.</param>
    public void SetBlock(int node, int first, in LevelVector levels, in LevelVector predicted, float[][] stateChances)
    {
        assay.States.Set(stateChances, first, levels, Observed.UsualLogDepths(node, first));
        var mean = predicted.Dot(LevelGrid.Levels);
        var variance = Vector.MaxNative(predicted.Dot(Squares) - mean * mean, Vector<float>.Zero);
        mean.CopyTo(Means[node], first);
        Vector.SquareRoot(variance).CopyTo(Deviations[node], first);
    }
}
