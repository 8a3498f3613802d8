using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>
/// The fitted count model, applied to one study. Sites are inferred in fixed tiles by rank, each with a halo of
/// neighbours, so memory is bounded and no result depends on threads or on how the reads are stored.
/// </summary>
public sealed class CountModel
{
    /// <summary>Regions with a higher q-value are not reported.</summary>
    public const double MaxQValue = 0.25;

    internal const int TileLength = 1024;
    private const int Halo = 32;
    private const int Capacity = TileLength + 2 * Halo;

    private readonly CountSource source;
    private readonly ModelTables tables;
    private readonly ReadCounts[] stretches;
    private readonly WorkspacePool<TileInference> workers;

    public CountModel(LineageTree tree, CountSource source, CountParameters parameters, CountOptions options)
    {
        this.source = source;
        tables = new ModelTables(tree, source.Samples, parameters);
        stretches = source.Stretches(CountModelFit.SampleSize(tree));
        var study = new Forecast.Study(tables, stretches, options.Thresholds);
        workers = new(options.Threads, () => new TileInference(study, options.MinChange, Capacity));
    }

    /// <summary>Estimates a range of sites. Any thread may call this.</summary>
    /// <returns>Also the candidate changes of the tiles that begin in the range, for <see cref="CallChanges"/>.</returns>
    public (SiteEstimates Estimates, List<BranchChange> Candidates) Infer(SiteRange range) => workers.Run(range, Infer);

    /// <summary>Turns the candidates of all ranges, in the order of the ranges, into regions with q-values, in genome order.</summary>
    public IReadOnlyList<BranchChange> CallChanges(IEnumerable<BranchChange> candidates)
    {
        // The sample is redrawn several times, to see far enough into the null's tail.
        var (sampled, sampleSize) = (Math.Max(1, stretches.Sum(reads => reads.SiteCount)), CountModelFit.SampleSize(tables.Tree));
        var nullSites = Math.Clamp(source.SiteCount / 16, 2 * sampleSize, 32 * sampleSize);
        var draws = (int)Math.Clamp(nullSites / sampled, 1, 32);
        var nulls = workers.Map(Rows.Of(draws * stretches.Length, seed => seed), (inference, seed) =>
            inference.Scan(NullReads.Draw(tables, stretches[seed % stretches.Length], new Random(seed))));
        double[] nullScores = [.. nulls.SelectMany(found => found).Select(region => region.Score).OrderDescending()];
        var discoveries = new FalseDiscoveries(nullScores, (double)source.SiteCount / sampled / draws);
        return
        [
            .. discoveries.Rate(FalseDiscoveries.Join(candidates))
                .Where(region => region.QValue <= MaxQValue)
                .OrderBy(region => (region.Sites.Chromosome, region.Sites.First, region.Branch)),
        ];
    }

    private (SiteEstimates Estimates, List<BranchChange> Candidates) Infer(TileInference inference, SiteRange range)
    {
        var estimates = new SiteEstimates(tables.Tree.Count, range.Count);
        List<BranchChange> candidates = [];
        var siteCount = source.SiteCounts[range.Chromosome];
        for (var first = range.First / TileLength * TileLength; first < range.End; first += TileLength)
        {
            var tile = range with { First = first, End = Math.Min(first + TileLength, siteCount) };
            var read = range with { First = Math.Max(0, first - Halo), End = Math.Min(tile.End + Halo, siteCount) };
            var found = inference.Infer(source.Read(read), read.First, tile);
            candidates.AddRange(first >= range.First ? found : []);
            var from = Math.Max(first, range.First);
            inference.Estimates.CopyTo(from - read.First, estimates, from - range.First, Math.Min(tile.End, range.End) - from);
        }

        return (estimates, candidates);
    }
}
