using System.Numerics;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>The E step: how often each move, root level and transition of class is expected in some stretches.</summary>
internal sealed class ExpectedCounts
{
    private const int Cells = LevelGrid.Count * LevelGrid.Count;

    private ExpectedCounts(LineageTree tree) => Moves = new double[tree.Count][][][];

    /// <summary>By branch, tempo, band and move.</summary>
    public double[][][][] Moves { get; }

    public double[][] RootLevels { get; } = Rows.Of(ClassChain.Classes, _ => new double[LevelGrid.Count]);

    public double[][][] ClassTransitions { get; } =
        Rows.Of(ClassChain.DistanceBands, _ => Rows.Of(ClassChain.Classes, _ => new double[ClassChain.Classes]));

    /// <summary>One thread's workspace.</summary>
    public sealed class Counter(LineageTree tree)
    {
        private readonly Posterior posterior = new(tree);

        // By branch and tempo, the log-likelihood's gradient in the transition matrix, a row for each parent's level.
        private readonly LevelVector[][][] gradients =
            Rows.Of(tree.Count, _ => Rows.Of(ClassChain.Tempos, _ => new LevelVector[LevelGrid.Count]));

        public ExpectedCounts Count(ModelTables tables, IEnumerable<ReadCounts> stretches)
        {
            var counts = new ExpectedCounts(tree);
            foreach (var _ in stretches.SelectMany(reads => posterior.Blocks(tables, reads, counts.ClassTransitions)))
            {
                AddRootLevels(tables, counts.RootLevels);
                AddGradients();
            }

            for (var node = 0; node < tree.Count; node++)
            {
                var byTempo = tables.CellTypes[node].Moves.Zip(gradients[node].Select(Drain));
                counts.Moves[node] = [.. byTempo.Select(tempo => BranchMoves.Expected(tempo.First, tempo.Second))];
            }

            return counts;
        }

        private static double[] Drain(LevelVector[] rows)
        {
            var sums = new double[Cells];
            for (var cell = 0; cell < Cells; cell++)
            {
                sums[cell] = Vector.Sum(rows[cell / LevelGrid.Count][cell % LevelGrid.Count]);
            }

            Array.Clear(rows);
            return sums;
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
                    var (pass, rows) = (posterior.Tempos[tempo], gradients[branch][tempo]);
                    for (var from = 0; from < LevelGrid.Count; from++)
                    {
                        rows[from].AddScaled(pass.Inside[branch], pass.Outside[branch][from]);
                    }
                }
            }
        }
    }
}
