namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>The hidden levels. They are evenly spaced in arcsin √level, on which read noise is the same everywhere.</summary>
internal static class LevelGrid
{
    public const int Count = 20;

    /// <summary>The level that stands for each bin.</summary>
    public static readonly float[] Levels = [.. Enumerable.Range(0, Count).Select(bin => LevelAt(bin + 0.5))];

    /// <summary>Where each bin begins, and then 1.</summary>
    public static readonly float[] Edges = [.. Enumerable.Range(0, Count + 1).Select(bin => LevelAt(bin))];

    public static int BinOf(double level) => Math.Min(Count - 1, (int)(Math.Asin(Math.Sqrt(level)) * 2 / Math.PI * Count));

    /// <summary>For each bin, the first that is at least <paramref name="change"/> higher, or else <see cref="Count"/>.</summary>
    public static int[] FirstHigherBy(double change) => [.. Levels.Select(from => Levels.Count(to => to - from < change))];

    private static float LevelAt(double bin) => (float)Math.Pow(Math.Sin(bin / Count * Math.PI / 2), 2);
}
