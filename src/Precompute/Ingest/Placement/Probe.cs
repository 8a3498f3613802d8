using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;

namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>Some thousands of a file's calls, in order, and what their spacing says about the file.</summary>
internal sealed class Probe
{
    private const int MostCalls = 1 << 15;

    /// <summary>With so many reads, a CpG nearly always has some on both strands.</summary>
    private const int DeepReads = 5;
    private const int EnoughDeepRows = 100;
    private const int DeepRowsPerStray = 500;

    /// <summary>Even a single cell has a CpG's two strands in one row of so many.</summary>
    private const int RowsPerPair = 100;

    // Four in five gaps between all cytosines are short. Between CpGs, even in islands, about one in three is.
    private const int LongestShortGap = 4;
    private const double ShortGapsOfAllCytosines = 0.55;
    private const int EnoughGaps = 1_000;

    private readonly List<long> places = [];
    private readonly List<bool> areMinus = [];
    private readonly bool levelsArePercent;
    private int adjacentAcrossStrands;
    private int withBothStrands;
    private int deepRows;
    private int gaps;
    private int shortGaps;
    private double methylated;
    private double total;

    /// <param name="minusShift">See <see cref="ParsedFile.MinusShift"/>.</param>
    /// <param name="levelsArePercent">Whether the calls are levels from 0 to 100, and no counts.</param>
    public Probe(Spill spill, int minusShift = 0, bool levelsArePercent = false)
    {
        this.levelsArePercent = levelsArePercent;
        var calls = new CallRow[SpillBlock.MaxCalls];
        foreach (var block in spill.FirstBlocks(MostCalls))
        {
            block.Read(spill.Handle, calls);
            foreach (var call in calls.AsSpan(0, block.Count))
            {
                Add(Places.Of(block.Chromosome, call.Position) + (call.IsMinus ? minusShift : 0), call);
            }
        }
    }

    public int Count => places.Count;

    /// <summary>The rows that lie one base after another. Between the Cs of two CpGs that cannot happen.</summary>
    public int Adjacent { get; private set; }

    public double MeanLevel => methylated / total / (levelsArePercent ? 100 : 1);

    /// <summary>For a file without strands: whether it has a row for the C and a row for the G.</summary>
    public bool HasStrandPairs => Adjacent > 0 && RowsPerPair * Adjacent >= Count;

    /// <summary>For a file without strands: whether it is deep but has next to no pairs of rows.</summary>
    public bool LooksMerged => deepRows >= Math.Max(EnoughDeepRows, DeepRowsPerStray * Adjacent);

    /// <summary>For a file with strands: whether the two rows of a CpG have come together at its C.</summary>
    public bool HasStrandsTogether => withBothStrands > 0 && RowsPerPair * withBothStrands >= Count;

    /// <summary>For a file with strands: whether they ended up one base apart instead.</summary>
    public bool HasStrandsOneBaseApart
    {
        get
        {
            const int Enough = 5;
            const double NearlyAll = 0.9;
            return HasStrandPairs && adjacentAcrossStrands >= Math.Max(Enough, NearlyAll * Adjacent);
        }
    }

    public bool IsAsDenseAsAllCytosines => gaps >= EnoughGaps && shortGaps > ShortGapsOfAllCytosines * gaps;

    /// <summary>In the file's own numbering.</summary>
    public IEnumerable<(long Place, bool IsMinus)> Rows => places.Zip(areMinus);

    public long[] OnStrand(bool isMinus) => [.. places.Where((_, row) => areMinus[row] == isMinus)];

    /// <summary>The places of Cs: with strand pairs, the first of each two rows that stand alone; else all.</summary>
    public long[] LikelyCs(bool isOnC)
    {
        long[] distinct = [.. places.Where((place, row) => row == 0 || places[row - 1] != place)];
        bool IsFollowed(int row) => row >= 0 && row + 1 < distinct.Length && distinct[row + 1] == distinct[row] + 1;
        return isOnC || !HasStrandPairs
            ? distinct
            : [.. distinct.Where((_, row) => IsFollowed(row) && !IsFollowed(row - 1) && !IsFollowed(row + 1))];
    }

    private void Add(long place, CallRow call)
    {
        if (Count > 0)
        {
            var gap = place - places[^1];
            withBothStrands += gap == 0 ? 1 : 0;
            Adjacent += gap == 1 ? 1 : 0;
            adjacentAcrossStrands += gap == 1 && call.IsMinus != areMinus[^1] ? 1 : 0;
            gaps += gap > 1 ? 1 : 0;
            shortGaps += gap is > 1 and <= LongestShortGap ? 1 : 0;
        }

        deepRows += call.Total >= DeepReads ? 1 : 0;
        methylated += call.Methylated;
        total += call.Total;
        places.Add(place);
        areMinus.Add(call.IsMinus);
    }
}
