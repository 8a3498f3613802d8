namespace PhyloEpi.Tracks.Model;

/// <summary>
/// The hidden levels of a site. They are evenly spaced in arcsin √level, on which read noise is the same everywhere.
/// </summary>
internal static class LevelGrid
{
    public const int Count = 20;

    /// <summary>The level that stands for each bin.</summary>
    public static readonly float[] Levels = Arrays.Of(Count, bin => LevelAt(bin + 0.5));

    /// <summary>Where each bin begins, and then 1.</summary>
    public static readonly float[] Edges = Arrays.Of(Count + 1, bin => LevelAt(bin));

    public static int BinOf(double level)
    {
        var angle = Math.Asin(Math.Sqrt(Math.Clamp(level, 0, 1)));
        return Math.Min(Count - 1, (int)(angle * 2 / Math.PI * Count));
    }

    /// <summary>For each bin, the first that is higher by at least the change, or else <see cref="Count"/>.</summary>
    public static int[] FirstHigherBy(double change) =>
        Array.ConvertAll(Levels, from => Levels.Count(to => to - from < change));

    private static float LevelAt(double bin) => (float)Math.Pow(Math.Sin(bin / Count * Math.PI / 2), 2);
}
