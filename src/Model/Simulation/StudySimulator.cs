using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Simulation;

/// <param name="ChangeSize">The shift of level in a planted change.</param>
public sealed record SimulationDesign(
    LineageTree Tree, ModelParameters Parameters, int Replicates = 2, double ChangeSize = 0.4, int Seed = 1);

/// <summary>A run of sites whose level is the same in every cell type, but for a shift below one branch.</summary>
public sealed record PlantedChange(int FirstSite, int Sites, int Since, int Branch, double Delta);

/// <summary>A site with chosen states, and the nodes at which it gets no reads.</summary>
public sealed record PlantedSite(
    int Start, RateCategory Category, IReadOnlyList<MethylationState> States, IReadOnlyList<int> Unobserved);

/// <param name="Categories">Null within a planted change, which the paper's model does not describe.</param>
/// <param name="States">The true ones, by node and then site.</param>
public sealed record SimulatedSites(
    ReadCounts Counts, RateCategory?[] Categories, MethylationState[][] States, List<PlantedChange> Changes);

/// <summary>Simulates a study one stretch of a chromosome at a time. Each stretch has its own random numbers.</summary>
public sealed class StudySimulator
{
    public const int MinBasesPerSite = SiteLayout.MinBasesPerSite;
    private const int MinChangeSites = 5;

    // Neighbours resemble each other, yet copying leaves each single site distributed exactly as the model says.
    private const double SharedOrigin = 0.75;
    private const double SharedHistory = 0.25;

    private readonly SimulationDesign design;
    private readonly LineageTree tree;
    private readonly HistorySampler histories;
    private readonly double[] sampleDepthFactors;

    public StudySimulator(SimulationDesign design)
    {
        this.design = design;
        tree = design.Tree;
        histories = new HistorySampler(tree, design.Parameters);
        Samples =
        [
            .. from node in Enumerable.Range(0, tree.Count)
               from replicate in Enumerable.Range(1, design.Replicates)
               select new Sample($"{tree.Names[node]}_{replicate}", node),
        ];
        var random = new Random(design.Seed);
        sampleDepthFactors = [.. Samples.Select(_ => random.Factor(0.45))];
    }

    public IReadOnlyList<Sample> Samples { get; }

    /// <summary>Draws sites within the bases from <paramref name="first"/> on.</summary>
    /// <param name="changes">How many clusters get a planted change, as far as there are large enough ones.</param>
    public SimulatedSites Simulate(int stretch, int sites, int first, int bases, int changes)
    {
        var random = Mixer.RandomFor(design.Seed, stretch);
        var (starts, opensCluster) = SiteLayout.Draw(random, sites, first, bases);
        var (result, reads) = Begin(random, starts);
        int[] edges = [.. Enumerable.Range(0, sites).Where(site => opensCluster[site]), sites];
        (int First, int End)[] clusters = [.. edges.Zip(edges.Skip(1))];
        var changed = clusters.Where(cluster => cluster.End - cluster.First >= MinChangeSites)
            .OrderBy(_ => random.Next())
            .Take(changes)
            .ToHashSet();
        foreach (var cluster in clusters)
        {
            if (changed.Contains(cluster))
            {
                PlantChange(random, result, reads, cluster.First, cluster.End);
            }
            else
            {
                DrawCluster(random, result, reads, cluster.First, cluster.End);
            }
        }

        return result;
    }

    public SimulatedSites Plant(int stretch, IReadOnlyList<PlantedSite> sites)
    {
        var random = Mixer.RandomFor(design.Seed, stretch);
        var (result, reads) = Begin(random, [.. sites.Select(site => site.Start)]);
        foreach (var (index, site) in sites.Index())
        {
            result.Categories[index] = site.Category;
            var isObserved = Arrays.Of(tree.Count, node => !site.Unobserved.Contains(node));
            Observe(random, result, reads, index, [.. site.States], Coverage.Deep, isObserved);
        }

        return result;
    }

    private (SimulatedSites Result, ReadSampler Reads) Begin(Random random, int[] starts)
    {
        var sites = starts.Length;
        var counts = ReadCounts.Empty(Samples, starts);
        var states = Arrays.Zeros<MethylationState>(tree.Count, sites);
        var result = new SimulatedSites(counts, new RateCategory?[sites], states, Changes: []);
        return (result, new ReadSampler(random, counts, sampleDepthFactors, design.Replicates));
    }

    private void DrawCluster(Random random, SimulatedSites result, ReadSampler reads, int first, int end)
    {
        var coverage = Coverage.Draw(random);
        var states = new MethylationState[tree.Count];
        var isObserved = new bool[tree.Count];
        var origin = histories.DrawOrigin(random);
        for (var site = first; site < end; site++)
        {
            var likeness = site == first ? SharedOrigin : random.NextDouble();
            origin = likeness < SharedOrigin ? origin : histories.DrawOrigin(random);
            if (likeness >= SharedHistory)
            {
                histories.DrawStates(random, origin, states);
            }

            do
            {
                for (var node = 0; node < isObserved.Length; node++)
                {
                    isObserved[node] = !random.Chance(coverage.Missing);
                }
            }
            while (!isObserved.Contains(true));

            result.Categories[site] = RateCategories.OfClass(origin.RateClass, design.Parameters.RateCategories);
            Observe(random, result, reads, site, states, coverage, isObserved);
        }
    }

    // A cell keeps its parent's level unless its state has changed.
    private void Observe(Random random, SimulatedSites result, ReadSampler reads, int site, MethylationState[] states,
        Coverage coverage, bool[] isObserved)
    {
        Span<double> levels = stackalloc double[tree.Count];
        for (var node = 0; node < states.Length; node++)
        {
            var isInherited = node != LineageTree.Root && states[node] == states[tree.Parent(node)];
            levels[node] = isInherited ? levels[tree.Parent(node)] : ReadSampler.DrawLevel(random, states[node]);
            result.States[node][site] = states[node];
            if (isObserved[node])
            {
                reads.DrawShowing(states[node], site, node, levels[node], coverage);
            }
        }
    }

    private void PlantChange(Random random, SimulatedSites result, ReadSampler reads, int first, int end)
    {
        var branch = random.Next(1, tree.Count);
        var delta = random.Chance(0.5) ? design.ChangeSize : -design.ChangeSize;
        var change = new PlantedChange(first, end - first, tree.Parent(branch), branch, delta);
        var thresholds = new StateThresholds();
        result.Changes.Add(change);
        for (var site = first; site < end; site++)
        {
            var margin = random.Between(0, Math.Min(0.15, 1 - design.ChangeSize));
            var before = change.Delta > 0 ? margin : 1 - margin;
            for (var node = 0; node < tree.Count; node++)
            {
                var level = tree.IsBelow(node, branch) ? before + change.Delta : before;
                result.States[node][site] = thresholds.StateOf(level);
                reads.Draw(site, node, level, Coverage.Deep);
            }
        }
    }
}
