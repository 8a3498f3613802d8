namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// Every sample's levels at a bounded number of sites from all over the genome, by sample and then site.
/// </summary>
/// <param name="levels">0 where the depth is 0.</param>
/// <param name="depths">A level without counts has <see cref="CountSource.NominalDepth"/>.</param>
public sealed class SitePanel(IReadOnlyList<Sample> samples, float[][] levels, float[][] depths)
{
    /// <summary>The sites times samples that a build or a check looks at.</summary>
    public const int QuickSize = 2_000_000;

    /// <summary>The same for inferring a tree, which is worth a longer wait.</summary>
    public const int ThoroughSize = 24_000_000;

    private const int MinSites = 32_768;

    // By the samples that are left out. The checks of the samples and of the tree mostly leave out the same.
    private readonly Dictionary<string, Profiles> profiles = [];

    public IReadOnlyList<Sample> Samples { get; } = samples;

    public float[][] Levels { get; } = levels;

    public float[][] Depths { get; } = depths;

    public int SiteCount => Levels[0].Length;

    /// <summary>X and Y are left out, where the sexes differ more than cell types do.</summary>
    public static SitePanel Of(CountSource source, int size) =>
        Of(source.Samples, source.AutosomalSample(Math.Max(MinSites, size / source.Samples.Count)));

    /// <param name="stretches">In the genome's order.</param>
    public static SitePanel Of(IReadOnlyList<Sample> samples, IReadOnlyList<ReadCounts> stretches)
    {
        var sites = stretches.Sum(stretch => stretch.SiteCount);
        float[][] Rows() => [.. samples.Select(_ => new float[sites])];
        var panel = new SitePanel(samples, Rows(), Rows());
        var first = 0;
        foreach (var stretch in stretches)
        {
            panel.Fill(stretch, first);
            first += stretch.SiteCount;
        }

        return panel;
    }

    /// <summary>The same reads under other labels.</summary>
    public SitePanel Labelled(IEnumerable<Sample> labels) => new([.. labels], Levels, Depths);

    /// <summary>At most so many of the sites, evenly spread.</summary>
    internal SitePanel Thinned(int sites) => At(Spread.Evenly([.. Enumerable.Range(0, SiteCount)], sites));

    internal SitePanel At(int[] sites) => new(Samples, Pick(Levels, sites), Pick(Depths, sites));

    internal static float[][] Pick(float[][] rows, int[] sites) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(sites, site => row[site]));

    /// <summary>The panel as if the given samples had no reads. All keep their numbers.</summary>
    internal SitePanel Without(IEnumerable<int> samples)
    {
        float[][] remaining = [.. Depths];
        foreach (var sample in samples)
        {
            remaining[sample] = new float[SiteCount];
        }

        return new SitePanel(Samples, Levels, remaining);
    }

    internal Profiles ProfilesWithout(IReadOnlyCollection<int> leftOut)
    {
        var key = string.Join(',', leftOut.Order());
        lock (profiles)
        {
            if (!profiles.TryGetValue(key, out var known))
            {
                known = Profiles.Of(Without(leftOut));
                profiles[key] = known;
            }

            return known;
        }
    }

    /// <summary>Each site's mean level, by the samples' weights; NaN where none has weight.</summary>
    internal float[] Consensus()
    {
        var sums = new float[SiteCount];
        var weights = new float[SiteCount];
        foreach (var (levels, depths) in Levels.Zip(Depths))
        {
            for (var site = 0; site < sums.Length; site++)
            {
                var weight = Weight(depths[site]);
                sums[site] += weight * levels[site];
                weights[site] += weight;
            }
        }

        for (var site = 0; site < sums.Length; site++)
        {
            sums[site] /= weights[site];
        }

        return sums;
    }

    /// <summary>Rises with depth, and levels off where reads stop being the main noise. One read has none.</summary>
    internal static float Weight(float depth)
    {
        const float HalfWeightDepth = 10;
        return depth < 2 ? 0 : depth / (depth + HalfWeightDepth);
    }

    /// <summary>An unbiased estimate of the variance that drawing reads adds to a level; 0 without counts.</summary>
    internal float SamplingVariance(int sample, int site)
    {
        var level = Levels[sample][site];
        var depth = Depths[sample][site];
        return Samples[sample].HasCounts && depth >= 2 ? level * (1 - level) / (depth - 1) : 0;
    }

    private void Fill(ReadCounts stretch, int first)
    {
        for (var sample = 0; sample < Samples.Count; sample++)
        {
            var hasCounts = Samples[sample].HasCounts;
            var methylated = stretch.Methylated[sample];
            var totals = stretch.Total[sample];
            for (var site = 0; site < totals.Length; site++)
            {
                if (totals[site] > 0)
                {
                    Levels[sample][first + site] = (float)methylated[site] / totals[site];
                    Depths[sample][first + site] = hasCounts ? totals[site] : CountSource.NominalDepth;
                }
            }
        }
    }
}
