namespace PhyloEpi.Tracks.Model.Noise.Platforms;

/// <summary>
/// What the levels of arrays, regions and files without counts are worth. Each is restated as the number of independent
/// reads that would be as precise, so that one model serves every platform.
/// </summary>
internal sealed class LevelNoise
{
    // Many samples say more at each site, and need fewer.
    private const int FittingValues = 200_000;
    private const int MinFittingSites = 2048;

    private const int MostReads = 2000;

    private readonly PlatformNoise[] platforms;

    public LevelNoise(CountSource measured)
    {
        var samples = measured.Samples;
        var sites = Math.Max(MinFittingSites, FittingValues / samples.Count);
        var stretches = new Lazy<ReadCounts[]>(() => measured.AutosomalSample(sites));
        platforms =
        [
            .. Enumerable.Range(0, samples.Count)
                .GroupBy(sample => Platform.Of(samples[sample]))
                .Where(members => !members.Key.IsReads && stretches.Value.Length > 0)
                .Select(members => Learn(members, stretches.Value)),
        ];
        Source = platforms.Length == 0 ? measured : measured with { Read = range => AsReads(measured.Read(range)) };
    }

    /// <summary>The study with its levels restated. Real reads are left as they are.</summary>
    public CountSource Source { get; }

    /// <summary>A site's noise is known as well as from so many residuals. Null if there are only real reads.</summary>
    public float? Freedom => platforms.Min(platform => (float?)platform.Freedom);

    private static PlatformNoise Learn(IEnumerable<int> members, ReadCounts[] stretches)
    {
        var samples = stretches[0].Samples;
        int[] inLineageOrder = [.. members.OrderBy(sample => samples[sample].Node)];
        int[][] cellTypes = [.. inLineageOrder.GroupBy(sample => samples[sample].Node).Select(Enumerable.ToArray)];
        var residuals = inLineageOrder.Length - cellTypes.Length;
        var variance = residuals > 0
            ? ReplicateFit.Fit(cellTypes, stretches)
            : RelativesFit.Fit(inLineageOrder, stretches);
        return new PlatformNoise(cellTypes, variance, variance.PriorFreedom + residuals);
    }

    private static void Restate(SiteScatter scatter, LevelVariance variance, ReadCounts restated, int site)
    {
        var pooled = 0f;
        foreach (ref readonly var measurement in scatter.Measurements)
        {
            pooled += measurement.Level;
        }

        pooled /= Math.Max(1, scatter.Measurements.Length);
        var atPooledLevel = variance.ByLevel[LevelVariance.LevelBand(AngleScale.AngleOf(pooled))];
        var oneRead = AngleScale.ReadVariance(pooled) / variance.SiteFactor(scatter.Squares, scatter.Freedom);
        foreach (ref readonly var measurement in scatter.Measurements)
        {
            // Noise may have carried a cell type to a quiet level, such as 0, so the site's level has a say too.
            var levelFactor = float.MaxNative(variance.ByLevel[measurement.LevelBand], atPooledLevel);
            var worth = float.ClampNative(oneRead * measurement.Precision / levelFactor, 1, MostReads);
            ref var total = ref restated.Total[measurement.Sample][site];
            total = Math.Min(total, (int)(worth + 0.5f));
            restated.Methylated[measurement.Sample][site] = (int)(measurement.Level * total + 0.5f);
        }
    }

    private ReadCounts AsReads(ReadCounts measured)
    {
        var restated = measured with
        {
            Methylated = Array.ConvertAll(measured.Methylated, row => row.ToArray()),
            Total = Array.ConvertAll(measured.Total, row => row.ToArray()),
        };
        foreach (var (cellTypes, variance, _) in platforms)
        {
            var scatter = new SiteScatter(cellTypes, variance);
            for (var site = 0; site < restated.SiteCount; site++)
            {
                scatter.Load(restated, site);
                Restate(scatter, variance, restated, site);
            }
        }

        return restated;
    }

    private sealed record PlatformNoise(int[][] CellTypes, LevelVariance Variance, float Freedom);
}
