namespace PhyloEpi.Tracks.Regions;

/// <summary>Bases from <see cref="Start"/> (0-based) up to but not including <see cref="End"/>.</summary>
public readonly record struct Interval
{
    /// <summary>A site is the two bases of its CpG.</summary>
    public const int SiteLength = 2;

    public Interval(int start, int end)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        Start = start;
        End = end;
    }

    public int Start { get; }

    public int End { get; }

    public int Length => End - Start;

    /// <summary>The CpG whose C is at the 0-based position <paramref name="start"/>.</summary>
    public static Interval OfSite(int start) => new(start, start + SiteLength);

    /// <summary>Whether the two share a base. An empty interval overlaps nothing.</summary>
    public bool Overlaps(Interval other) => SharedBases(other) > 0;

    public int SharedBases(Interval other) => Math.Max(0, -SignedGap(other));

    /// <summary>The number of bases between the two; 0 if they touch or overlap.</summary>
    public int GapTo(Interval other) => Math.Max(0, SignedGap(other));

    /// <summary>Among CpGs with these ascending starts, those that share a base with this interval.</summary>
    /// <param name="longest">For regions, the longest one. Shorter ones in the result may end too early.</param>
    public (int First, int End) SitesOverlapping(ReadOnlySpan<int> starts, int longest = SiteLength) =>
        Length == 0 ? default : (CountBelow(starts, Start - longest + 1), CountBelow(starts, End));

    private static int CountBelow(ReadOnlySpan<int> starts, int position)
    {
        // Regions may share a start.
        var found = starts.BinarySearch(position);
        while (found > 0 && starts[found - 1] == position)
        {
            found--;
        }

        return found >= 0 ? found : ~found;
    }

    private int SignedGap(Interval other) => Math.Max(Start, other.Start) - Math.Min(End, other.End);
}
