namespace PhyloEpi.Tracks.Model.Enrichment;

/// <summary>The gains, or the losses, of one branch.</summary>
public readonly record struct Contrast(int Branch, bool IsGain)
{
    public string Direction => IsGain ? "gain" : "loss";
}

/// <summary>A run of neighbouring sites: a change, or a control that might have been one.</summary>
public readonly record struct Place(int Chromosome, int Start, int End, int Sites)
{
    // There may be millions, so a contrast is kept as its branch, negative for a loss. The root is no branch.
    private readonly int signedBranch;

    /// <summary>Null for a control.</summary>
    public Contrast? Contrast
    {
        get => IsControl ? null : new Contrast(Math.Abs(signedBranch), IsGain: signedBranch > 0);
        init => signedBranch = value is var (branch, isGain) ? (isGain ? branch : -branch) : 0;
    }

    /// <summary>A change's row in its table.</summary>
    public int Row { get; init; }

    public bool IsControl => signedBranch == 0;

    public int Length => End - Start;

    public int Middle => Start + (Length / 2);

    /// <summary>The number of places, in the order of their middles, whose middle is before a position.</summary>
    public static int CountBefore(Place[] places, int chromosome, long position) =>
        ~places.AsSpan().BinarySearch(new Point(chromosome, position));

    // Equal to no place, so that a search ends before the first of several with one middle.
    private readonly struct Point(int chromosome, long position) : IComparable<Place>
    {
        public int CompareTo(Place other) =>
            chromosome > other.Chromosome || (chromosome == other.Chromosome && position > other.Middle) ? 1 : -1;
    }
}
