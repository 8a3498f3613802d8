using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Fitting;

/// <summary>Where the fit starts, and its M step: the parameters that best explain the expected counts.</summary>
internal static class ParameterUpdate
{
    // The priors, as numbers of sites. A branch's moves lean on those of all branches, and those on the start.
    private const double BranchPrior = 15;
    private const double StartPrior = 10;

    private const float UnusualRootLevel = 0.02f;

    // Near neighbours start out likely to share a class, or at least a tempo.
    private const float SameClassAffinity = 4;
    private const float SameTempoAffinity = 0.5f;

    public static CountParameters Initial(LineageTree tree, float[] dispersions, NeighbourCorrelation correlation) =>
        new(
            CellTypes(tree, node => dispersions[node], _ => Arrays.Of(ClassChain.Tempos, BranchMoves.Initial)),
            correlation,
            Arrays.Of(ClassChain.Classes, InitialRootLevels),
            ByBandAndClass(InitialTransitions));

    public static CountParameters Maximise(LineageTree tree, CountParameters start, ExpectedCounts[] jobs)
    {
        IEnumerable<double[]> MovesOn(int branch, int tempo, int band) =>
            jobs.Select(job => job.Moves[branch][tempo][band]);

        IEnumerable<double[]> AllMoves(int tempo, int band) =>
            from job in jobs
            from branch in tree.Branches
            select job.Moves[branch][tempo][band];

        float[] RootLevels(int siteClass) =>
            Chances(jobs.Select(job => job.RootLevels[siteClass]), start.RootLevels[siteClass], StartPrior);

        float[] Transitions(int band, int from) => Chances(
            jobs.Select(job => job.ClassTransitions[band][from]), start.ClassTransitions[band][from], StartPrior);

        var pooled = ByTempoAndBand((tempo, band) =>
            Chances(AllMoves(tempo, band), BranchMoves.Initial(tempo)[band], StartPrior));

        float[][][] Moves(int branch) =>
            ByTempoAndBand((tempo, band) => Chances(MovesOn(branch, tempo, band), pooled[tempo][band], BranchPrior));

        return start with
        {
            CellTypes = CellTypes(tree, node => start.CellTypes[tree.Names[node]].Dispersion, Moves),
            RootLevels = Arrays.Of(ClassChain.Classes, RootLevels),
            ClassTransitions = ByBandAndClass(Transitions),
        };
    }

    // The classes of a tempo share out the levels between them.
    private static float[] InitialRootLevels(int siteClass)
    {
        bool IsOwn(int level) =>
            level * ClassChain.ClassesPerTempo / LevelGrid.Count == siteClass % ClassChain.ClassesPerTempo;

        return Normalised(Arrays.Of(LevelGrid.Count, level => IsOwn(level) ? 1 : UnusualRootLevel));
    }

    private static float[] InitialTransitions(int band, int from)
    {
        var affinities = Arrays.Of(
            ClassChain.Classes, to => ClassChain.TempoOf(from) == ClassChain.TempoOf(to) ? SameTempoAffinity : 0);
        affinities[from] = SameClassAffinity;
        var nearness = ClassChain.DistanceBands - 1 - band;
        return Normalised(Array.ConvertAll(affinities, affinity => 1 + affinity * nearness));
    }

    private static float[] Normalised(float[] weights) => Chances(counts: [], weights, priorWeight: 1);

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

    private static float[][][] ByTempoAndBand(Func<int, int, float[]> rowOf) =>
        Arrays.Of(ClassChain.Tempos, tempo => Arrays.Of(BranchMoves.Bands, band => rowOf(tempo, band)));

    private static float[][][] ByBandAndClass(Func<int, int, float[]> rowOf) =>
        Arrays.Of(ClassChain.DistanceBands, band => Arrays.Of(ClassChain.Classes, from => rowOf(band, from)));

    private static Dictionary<string, CellTypeParameters> CellTypes(
        LineageTree tree, Func<int, float> dispersionOf, Func<int, float[][][]> movesOn) =>
        Enumerable.Range(0, tree.Count).ToDictionary(
            node => tree.Names[node],
            node => new CellTypeParameters(dispersionOf(node), node == LineageTree.Root ? [] : movesOn(node)));
}
