using System.Numerics;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Levels.Fitting;

/// <summary>How often each move, root level and transition of class is expected in some stretches.</summary>
/// <param name="Moves">By branch, tempo, band and move.</param>
/// <param name="RootLevels">By class and level.</param>
/// <param name="ClassTransitions">By band of distance, and the classes before and after.</param>
internal sealed record ExpectedCounts(double[][][][] Moves, double[][] RootLevels, double[][][] ClassTransitions);

/// <summary>The fit's E step. It is one thread's workspace.</summary>
internal sealed class MoveCounter(LineageTree tree)
{
    private readonly Posterior posterior = new(tree);

    // By branch and tempo, the log-likelihood's gradient in the transition matrix, a row for each parent's level.
    private readonly LevelVector[][][] gradients =
        Arrays.Of(tree.Count, _ => Arrays.Zeros<LevelVector>(ClassChain.Tempos, LevelGrid.Count));

    public ExpectedCounts Count(ModelTables tables, IEnumerable<ReadCounts> stretches)
    {
        var rootLevels = Arrays.Zeros<double>(ClassChain.Classes, LevelGrid.Count);
        var transitions =
            Arrays.Of(ClassChain.DistanceBands, _ => Arrays.Zeros<double>(ClassChain.Classes, ClassChain.Classes));
        foreach (var reads in stretches)
        {
            foreach (var _ in posterior.Blocks(tables, reads, transitions))
            {
                AddRootLevels(tables, rootLevels);
                AddGradients();
            }
        }

        return new ExpectedCounts(Arrays.Of(tree.Count, node => MovesOn(node, tables)), rootLevels, transitions);
    }

    /// <summary>Adds up the lanes, and clears them for the next count.</summary>
    private static double[] Drain(LevelVector[] rows)
    {
        var sums = new double[LevelGrid.Count * LevelGrid.Count];
        for (var cell = 0; cell < sums.Length; cell++)
        {
            sums[cell] = Vector.Sum(rows[cell / LevelGrid.Count][cell % LevelGrid.Count]);
        }

        Array.Clear(rows);
        return sums;
    }

    private double[][][] MovesOn(int branch, ModelTables tables)
    {
        var chances = tables.CellTypes[branch].Moves;
        return [.. chances.Zip(gradients[branch].Select(Drain), (moves, sums) => BranchMoves.Expected(moves, sums))];
    }

    private void AddRootLevels(ModelTables tables, double[][] expected)
    {
        for (var siteClass = 0; siteClass < ClassChain.Classes; siteClass++)
        {
            ref var inside = ref posterior.Tempos[ClassChain.TempoOf(siteClass)].Inside[LineageTree.Root];
            for (var level = 0; level < LevelGrid.Count; level++)
            {
                double weight = Vector.Dot(posterior.ClassWeights[siteClass], inside[level]);
                expected[siteClass][level] += weight * tables.Parameters.RootLevels[siteClass][level];
            }
        }
    }

    private void AddGradients()
    {
        for (var branch = 1; branch < tree.Count; branch++)
        {
            for (var tempo = 0; tempo < ClassChain.Tempos; tempo++)
            {
                var pass = posterior.Tempos[tempo];
                var rows = gradients[branch][tempo];
                for (var from = 0; from < LevelGrid.Count; from++)
                {
                    rows[from].AddScaled(pass.Inside[branch], pass.Outside[branch][from]);
                }
            }
        }
    }
}
