using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Levels.Fitting;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>The methods under test, fitted. They get only the visible reads, so no hidden one can reach them.</summary>
internal sealed class Imputers
{
    private readonly LineageTree tree;
    private readonly SiteClassifier classifier;
    private readonly CountModel? countModel;

    public Imputers(LineageTree tree, CountSource visible, IReadOnlyList<SiteRange> ranges, EvaluationOptions options)
    {
        this.tree = tree;
        var patterns = CountPatterns(visible, ranges, options);
        var fitOptions = new FitOptions(options.RateCategories, Threads: options.Threads);
        classifier = new SiteClassifier(tree, ModelFitter.Fit(tree, patterns, fitOptions).Parameters);
        StateShares = Arrays.Of(tree.Count, node => SharesOf(patterns, node));
        if (options.WithCountModel)
        {
            var countOptions = new CountOptions(options.Thresholds, Threads: options.Threads);
            countModel = new CountModel(tree, visible, CountModelFit.Fit(tree, visible, countOptions), countOptions);
        }
    }

    /// <summary>By node.</summary>
    public IReadOnlyList<PerState> StateShares { get; }

    /// <summary>Any thread may call this.</summary>
    /// <param name="states">The range's visible states, by node and then site.</param>
    public Answers Answer(SiteRange range, int[] starts, MethylationState[][] states, Cell[] cells)
    {
        var asked = Array.ConvertAll(states, AtAskedSites);
        var classified = classifier.Classify(asked);
        var posteriors = classifier.Posteriors(asked);
        var joint = cells.Select((cell, index) =>
            new Guess(classified.States[cell.Node][index], posteriors[index].States[cell.Node]));
        return new Answers(
            classified.Categories,
            [.. joint],
            new NearestCpg(range.Chromosome, starts, states, cells),
            Array.ConvertAll(cells, cell => MajorityVote.At(cell, states, StateShares[cell.Node])),
            countModel is null ? null : FromCounts(countModel, range, cells));

        MethylationState[] AtAskedSites(MethylationState[] column) => [.. cells.Select(cell => column[cell.Site])];
    }

    public static Guess[] FromCounts(CountModel model, SiteRange range, Cell[] cells)
    {
        var nodes = cells.Length == 0 ? [] : model.Infer(range).Nodes;
        return Array.ConvertAll(cells, cell =>
        {
            var chances = PerState.From(state => nodes[cell.Node].StateChances[state][cell.Site]).Normalised();
            return new Guess(chances.Likeliest(), chances);
        });
    }

    private static PerState SharesOf(PatternCounts patterns, int node)
    {
        // One site is added to each of u, p and m, so that no share is 0. The last entry takes the missing ones.
        double[] sites = [1, 1, 1, 0];
        for (var pattern = 0; pattern < patterns.Count; pattern++)
        {
            sites[(int)patterns.State(pattern, node)] += patterns.Weight(pattern);
        }

        return PerState.From(state => sites[state]).Normalised();
    }

    private PatternCounts CountPatterns(CountSource visible, IReadOnlyList<SiteRange> ranges, EvaluationOptions options)
    {
        var patterns = new PatternCounts(tree.Count);
        var stride = (int)Math.Ceiling((double)visible.SiteCount / options.MostFitSites);
        Work.Map([.. ranges.Where((_, index) => index % stride == 0)], options.Threads, range =>
        {
            var states = Observations.Of(visible.Read(range), tree, options.Thresholds).States;
            lock (patterns)
            {
                return patterns.Add(states).Length;
            }
        });
        return patterns;
    }

    /// <summary>For the cells of one range, in their order.</summary>
    public sealed record Answers(
        RateCategory[] Categories, Guess[] Joint, NearestCpg Nearest, Guess[] Majority, Guess[]? Counts);
}
