using MathNet.Numerics.Distributions;
using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Tests.Samples;

/// <summary>What goes wrong in a lab, done to a copy of a panel.</summary>
internal static class Mishaps
{
    public static int Number(this SitePanel panel, string name) =>
        panel.Samples.Select(sample => sample.Name).ToList().IndexOf(name);

    public static SitePanel Copy(this SitePanel panel, string source, string over) =>
        panel.With(over, panel.Levels[panel.Number(source)], panel.Depths[panel.Number(source)]);

    public static SitePanel Swap(this SitePanel panel, string one, string other) =>
        panel.Copy(one, over: other).With(one, panel.Levels[panel.Number(other)], panel.Depths[panel.Number(other)]);

    /// <summary>Each of the sample's reads is replaced, by the given chance, with one of the other sample's.</summary>
    public static SitePanel Mix(this SitePanel panel, string name, string other, double share)
    {
        var random = new Random(1);
        var foreign = panel.Number(other);
        return panel.Alter(name, (site, methylated, depth) =>
        {
            var replaced = panel.Depths[foreign][site] > 0 ? Binomial.Sample(random, share, depth) : 0;
            var kept = methylated - (replaced > 0 ? Hypergeometric.Sample(random, depth, methylated, replaced) : 0);
            return (kept + Binomial.Sample(random, panel.Levels[foreign][site], replaced), depth);
        });
    }

    public static SitePanel FailConversion(this SitePanel panel, string name, double share)
    {
        var random = new Random(1);
        return panel.Alter(
            name, (_, methylated, depth) => (methylated + Binomial.Sample(random, share, depth - methylated), depth));
    }

    /// <summary>The library has fewer molecules, and each is read several times.</summary>
    public static SitePanel Amplify(this SitePanel panel, string name, int copies)
    {
        var random = new Random(1);
        return panel.Alter(name, (_, methylated, depth) =>
        {
            var molecules = Math.Max(1, depth / copies);
            return (copies * Hypergeometric.Sample(random, depth, methylated, molecules), copies * molecules);
        });
    }

    public static SitePanel KeepSites(this SitePanel panel, string name, Func<int, bool> keep) =>
        panel.Alter(name, (site, methylated, depth) => keep(site) ? (methylated, depth) : (0, 0));

    private static SitePanel Alter(
        this SitePanel panel, string name, Func<int, int, int, (int Methylated, int Depth)> alter)
    {
        var sample = panel.Number(name);
        var levels = new float[panel.SiteCount];
        var depths = new float[panel.SiteCount];
        foreach (var site in Enumerable.Range(0, panel.SiteCount).Where(site => panel.Depths[sample][site] > 0))
        {
            var before = (int)panel.Depths[sample][site];
            var (methylated, depth) = alter(site, (int)Math.Round(panel.Levels[sample][site] * before), before);
            levels[site] = (float)methylated / Math.Max(depth, 1);
            depths[site] = depth;
        }

        return panel.With(name, levels, depths);
    }

    private static SitePanel With(this SitePanel panel, string name, float[] levels, float[] depths)
    {
        var copy = new SitePanel(panel.Samples, [.. panel.Levels], [.. panel.Depths]);
        copy.Levels[panel.Number(name)] = levels;
        copy.Depths[panel.Number(name)] = depths;
        return copy;
    }
}
