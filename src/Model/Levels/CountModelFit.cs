using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>Fits the count model by expectation maximisation, on a fixed sample of stretches when the study is large.</summary>
public static class CountModelFit
{
    // The stretches are dealt into this many jobs whatever the number of threads, so that sums keep their order.
    private const int Jobs = 8;

    // Early rounds move far and need little data: each entry is a round, on one stretch in so many.
    private static readonly int[] Thinning = [.. Enumerable.Repeat(4, 12), .. Enumerable.Repeat(1, 3)];

    // The priors, as numbers of sites: a branch's moves lean on those of all branches, and those on the starting values.
    private const double BranchPrior = 15;
    private const double StartPrior = 10;

    public static CountParameters Fit(LineageTree tree, CountSource source, CountOptions options)
    {
        var stretches = source.Stretches(SampleSize(tree));
        var (dispersions, correlation) = NoiseFit.Fit(tree, source.Samples, stretches);
        var start = Initial(tree, dispersions, correlation);
        var counters = new WorkspacePool<ExpectedCounts.Counter>(options.Threads, () => new(tree));
        var parameters = start;
        foreach (var (round, stride) in Thinning.Index())
        {
            var tables = new ModelTables(tree, source.Samples, parameters);
            var taken = stretches.Where((_, index) => stretches.Length < Jobs * stride || (index + round) % stride == 0);
            var jobs = taken.Index().GroupBy(stretch => stretch.Index % Jobs, stretch => stretch.Item).ToList();
            parameters = Maximise(tree, start, counters.Map(jobs, (counter, job) => counter.Count(tables, job)));
        }

        var fitted = new ModelTables(tree, source.Samples, parameters);
        return parameters with { Correction = CorrectionFit.Fit(fitted, stretches, options) };
    }

    /// <summary>Enough sites for any branch's parameters, and fewer where a large tree makes each site dear.</summary>
    internal static int SampleSize(LineageTree tree) => Math.Clamp(2_000_000 / tree.Count, 2048, 24_576);

    internal static CountParameters Initial(LineageTree tree, float[] dispersions, NeighbourCorrelation correlation)
    {
        static float RootLevel(int siteClass, int level) =>
            level * ClassChain.ClassesPerTempo / LevelGrid.Count == siteClass % ClassChain.ClassesPerTempo ? 1 : 0.02f;

        // Near neighbours start out likely to share a class, or at least a tempo.
        static float Affinity(int from, int to) => from == to ? 4 : ClassChain.TempoOf(from) == ClassChain.TempoOf(to) ? 0.5f : 0;
        static float Transition(int band, int from, int to) => 1 + Affinity(from, to) * (ClassChain.DistanceBands - 1 - band);

        return new CountParameters(
            CellTypes(tree, node => dispersions[node], _ => Rows.Of(ClassChain.Tempos, BranchMoves.Initial)),
            correlation,
            Rows.Of(ClassChain.Classes, siteClass => Chances([], Rows.Of(LevelGrid.Count, level => RootLevel(siteClass, level)), 1)),
            Rows.Of(ClassChain.DistanceBands, band => Rows.Of(ClassChain.Classes, from =>
                Chances([], Rows.Of(ClassChain.Classes, to => Transition(band, from, to)), 1))));
    }

    private static CountParameters Maximise(LineageTree tree, CountParameters start, ExpectedCounts[] jobs)
    {
        var pooled = Rows.Of(ClassChain.Tempos, tempo => Rows.Of(BranchMoves.Bands, band => Chances(
            jobs.SelectMany(job => tree.Branches.Select(branch => job.Moves[branch][tempo][band])),
            BranchMoves.Initial(tempo)[band],
            StartPrior)));

        float[][][] Moves(int branch) => Rows.Of(ClassChain.Tempos, tempo => Rows.Of(BranchMoves.Bands, band =>
            Chances(jobs.Select(job => job.Moves[branch][tempo][band]), pooled[tempo][band], BranchPrior)));

        return start with
        {
            CellTypes = CellTypes(tree, node => start.CellTypes[tree.Names[node]].Dispersion, Moves),
            RootLevels = Rows.Of(ClassChain.Classes, siteClass =>
                Chances(jobs.Select(job => job.RootLevels[siteClass]), start.RootLevels[siteClass], StartPrior)),
            ClassTransitions = Rows.Of(ClassChain.DistanceBands, band => Rows.Of(ClassChain.Classes, from =>
                Chances(jobs.Select(job => job.ClassTransitions[band][from]), start.ClassTransitions[band][from], StartPrior))),
        };
    }

    // The posterior mean of a multinomial's chances under a Dirichlet prior.
    private static float[] Chances(IEnumerable<double[]> counts, float[] prior, double priorWeight)
    {
        var scale = priorWeight / prior.Sum();
        var sums = Array.ConvertAll(prior, chance => chance * scale);
        foreach (var row in counts)
        {
            for (var index = 0; index < sums.Length; index++)
            {
                sums[index] += row[index];
            }
        }

        var total = sums.Sum();
        return Array.ConvertAll(sums, sum => (float)(sum / total));
    }

    private static Dictionary<string, CellTypeParameters> CellTypes(
        LineageTree tree, Func<int, float> dispersion, Func<int, float[][][]> moves) =>
        Enumerable.Range(0, tree.Count).ToDictionary(
            node => tree.Names[node], node => new CellTypeParameters(dispersion(node), node == LineageTree.Root ? [] : moves(node)));
}
