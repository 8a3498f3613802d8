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

    /// <summary>The changes in genome order.</summary>
    /// <param name="doubts">By branch, further caveats for its changes. They have no part in the q-values.</param>
    /// <param name="advance">Told of each number of sites that is done.</param>
    public IReadOnlyCollection<BranchChange> Call(IReadOnlyList<Caveats> doubts, Action<long> advance)
    {
        var byChromosome = FindCandidates(advance);
        var qValues = new StudyQValues(byChromosome, new NullScores(learnt, caveats, levels, options));
        Work.For(byChromosome.Length, options.Threads, chromosome =>
        {
            foreach (ref var change in byChromosome[chromosome].AsSpan())
            {
                change = (change with { QValue = qValues.Of(change) }).WithCaveatsOfPath(tree, doubts);
            }
        });
        return new FoundChanges(byChromosome);
    }

    private BranchChange[][] FindCandidates(Action<long> advance)
    {
        var minChange = (float)options.MinChange;
        var finders = new WorkspacePool<ChangeFinder>(
            options.Threads, () => new ChangeFinder(learnt.Design, learnt.Noise, learnt.Rates, minChange));
        var join = new ChangeJoin(tree, minChange);
        SiteRange[] ranges = [.. source.Ranges(CountSource.SitesPerRead)];
        var rangesLeft = ranges.CountBy(range => range.Chromosome).ToDictionary();
        var pieces = Arrays.Of(source.SiteCounts.Count, _ => new SortedList<int, BranchChange[]>());
        var byChromosome = Arrays.Zeros<BranchChange>(source.SiteCounts.Count, 0);
        finders.ForEach(ranges, (finder, range) =>
        {
            var isSexChromosome = source.SexChromosomes.Contains(range.Chromosome);
            BranchChange[] found = [.. source.TilesOf(range).SelectMany(tile => FindIn(tile, finder, isSexChromosome))];
            advance(range.Count);

            // The thread that finishes a chromosome joins its pieces, while the others go on to the next.
            var own = pieces[range.Chromosome];
            lock (rangesLeft)
            {
                own.Add(range.First, found);
                if (--rangesLeft[range.Chromosome] > 0)
                {
                    return;
                }
            }

            var joined = join.Join(own.Values.SelectMany(ofRange => ofRange));
            own.Clear();
            byChromosome[range.Chromosome] = [.. joined.Select(change => caveats.Mark(change, isSexChromosome))];
        });
        return byChromosome;
    }

    private static List<BranchChange> FindIn(Tile tile, ChangeFinder finder, bool isSexChromosome)
    {
        var found = finder.Find(tile.Reads, tile.Padded, isSexChromosome);
        found.RemoveAll(change => change.Sites.First >= tile.Own.End || change.Sites.End <= tile.Own.First);
        return found;
    }
}
