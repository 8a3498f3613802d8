using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Errors;
using PhyloEpi.Tracks.Model.Changes.Trends;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>
/// Says which stretch changes on which branch, and how sure that is; docs/count-model.md has the method. Sites are
/// searched in fixed tiles by rank, so no result depends on threads or on how the reads are stored.
/// </summary>
public sealed class ChangeCaller
{
    /// <summary>Changes with a higher q-value are not reported.</summary>
    public const double MaxQValue = 0.25;

    internal const int TileLength = 1024;

    // Each tile is read with so many neighbours on either side, so that a short run on its edge is seen whole.
    private const int Halo = 32;

    private readonly LineageTree tree;
    private readonly LevelNoise levels;
    private readonly CountSource source;
    private readonly CountOptions options;
    private readonly LearntNoise learnt;
    private readonly DesignCaveats caveats;

    public ChangeCaller(LineageTree tree, CountSource measured, CountOptions options)
    {
        this.tree = tree;
        this.options = options;
        levels = new LevelNoise(measured);
        source = levels.Source;
        caveats = new DesignCaveats(tree, source.Samples);
        var stretches = source.AutosomalSample(tree);
        Trends = GlobalTrends.Fit(tree, source.Samples, stretches, options.Threads);
        learnt = LearntNoise.From(new StudyDesign(tree, source.Samples), stretches, Trends.Samples, options.Threads);
    }

    /// <summary>What the changes are called against.</summary>
    public GlobalTrends Trends { get; }

    /// <summary>
    /// The changes in genome order. The search is done at once, and the result may be read many times.
    /// </summary>
    /// <param name="advance">Told of each number of sites that is done.</param>
    public IEnumerable<BranchChange> Call(Action<long> advance)
    {
        // A genome may have millions, so they are kept once and get their q-values in place.
        var byChromosome = FindCandidates(advance);
        var candidates = byChromosome.SelectMany(ofChromosome => ofChromosome);
        var nulls = new NullScores(learnt, caveats, levels, options);
        var qValues = candidates.GroupBy(Stratum.Of, change => (change.Strength, change.Score))
            .ToDictionary(alike => alike.Key, alike => nulls.For(alike.Key).QValuesAmong(alike));
        Work.For(byChromosome.Count, options.Threads, chromosome =>
        {
            foreach (ref var change in byChromosome[chromosome].AsSpan())
            {
                change = change with { QValue = qValues[Stratum.Of(change)](change.Strength) };
            }
        });
        return candidates.Where(change => change.QValue <= MaxQValue);
    }

    private List<BranchChange[]> FindCandidates(Action<long> advance)
    {
        var minChange = (float)options.MinChange;
        var finders = new WorkspacePool<ChangeFinder>(
            options.Threads, () => new ChangeFinder(learnt.Design, learnt.Noise, learnt.Rates, minChange));
        var join = new ChangeJoin(tree, minChange);
        List<BranchChange[]> byChromosome = [];
        foreach (var tiles in source.Ranges(TileLength).GroupBy(tile => tile.Chromosome))
        {
            var isSexChromosome = source.SexChromosomes.Contains(tiles.Key);
            var pieces = finders.Map([.. tiles], (finder, tile) =>
            {
                var found = FindIn(tile, finder, isSexChromosome);
                advance(tile.Count);
                return found;
            });
            var joined = join.Join(pieces.SelectMany(found => found));
            byChromosome.Add([.. joined.Select(change => caveats.Mark(change, isSexChromosome))]);
        }

        return byChromosome;
    }

    private List<BranchChange> FindIn(SiteRange tile, ChangeFinder finder, bool isSexChromosome)
    {
        var padded = source.Padded(tile, Halo);
        var found = finder.Find(source.Read(padded), padded, isSexChromosome);
        return found.FindAll(change => change.Sites.First < tile.End && tile.First < change.Sites.End);
    }
}
