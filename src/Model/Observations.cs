using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model;

/// <summary>What the reads show of each cell type, by node and then site.</summary>
/// <param name="Levels">NaN where the state is missing.</param>
public sealed record Observations(MethylationState[][] States, float[][] Levels)
{
    public static Observations Of(ReadCounts counts, LineageTree tree, StateThresholds thresholds)
    {
        var observations = new Observations(new MethylationState[tree.Count][], new float[tree.Count][]);

        // States are cut before the level is narrowed to a float, which could move it across a threshold.
        var exact = new double[counts.SiteCount];
        for (var node = 0; node < tree.Count; node++)
        {
            counts.Levels(node, exact);
            var states = new MethylationState[exact.Length];
            var levels = new float[exact.Length];
            for (var site = 0; site < exact.Length; site++)
            {
                states[site] = thresholds.StateOf(exact[site]);
                levels[site] = (float)exact[site];
            }

            observations.States[node] = states;
            observations.Levels[node] = levels;
        }

        return observations;
    }
}
