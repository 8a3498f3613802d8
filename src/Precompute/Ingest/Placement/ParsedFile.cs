using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;
using PhyloEpi.Tracks.Precompute.Ingest.Tables;

namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>A call file on its way through the merge: its spill, and what is settled about its positions.</summary>
internal sealed class ParsedFile(StudyFile file, Spill spill)
{
    public StudyFile File => file;

    public string Name => file.Name;

    public CallLayout Layout => file.Layout;

    public Spill Spill => spill;

    public CallTally Tally => spill.Summary.Tally;

    /// <summary>Only for a table of probes or regions.</summary>
    public RowPlaces Rows => spill.Summary.Rows!;

    /// <inheritdoc cref="CallLayout.BasesPastEnd"/>
    public int BasesPastEnd { get; set; }

    public Probe Probe { get; private set; } = ProbeOf(file, spill, minusShift: 0);

    public int? FirstBase { get; private set; } = file.Layout.FirstBase;

    public string BaseReason { get; private set; } = file.Layout.BaseReason;

    /// <summary>1 if the rows on the minus strand were moved back to their C when they were on it already.</summary>
    public int MinusShift { get; private set; }

    /// <inheritdoc cref="CallLayout.IsOnC"/>
    public bool IsOnC { get; set; } = file.Layout.IsOnC;

    /// <summary>What the evidence leaves to tell the user, each as the end of a sentence.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether its <see cref="LikelyCs"/> hold no Gs to speak of.</summary>
    public bool KnowsItsCs => IsOnC || Probe.HasStrandPairs;

    /// <summary>In the file's own numbering.</summary>
    public long[] LikelyCs => Probe.LikelyCs(IsOnC);

    public long[] ZeroBasedCs => Array.ConvertAll(LikelyCs, place => place - FirstBase!.Value);

    /// <summary>Added to a call's key, it gives twice the call's 0-based position, or one more.</summary>
    public int KeyShift => Layout.Rows == SiteUnit.Region ? 0 : MinusShift - (2 * FirstBase!.Value);

    public CallLayout SettledLayout
    {
        get
        {
            var wasMoved = spill.Summary.MinusWasMoved || MinusShift != 0;
            var settled = Layout with
            {
                FirstBase = FirstBase,
                BasesPastEnd = BasesPastEnd,
                MinusIsOnG = Layout.MinusIsOnG != wasMoved,
                DropsMiscalls = Tally.HasManyMiscalls,
            };
            return Layout.Samples[0].HasCounts ? settled : settled.WithUnitOf(Tally);
        }
    }

    /// <summary>Of files whose first base is known, the one that shows best where the CpGs are.</summary>
    public static ParsedFile? Anchor(IEnumerable<ParsedFile> files) =>
        files.Where(file => file.FirstBase is not null).MaxBy(file => (file.KnowsItsCs, file.Probe.Count));

    public void Settle(int firstBase, string reason)
    {
        FirstBase = firstBase;
        BaseReason = reason;
    }

    public void KeepMinusRowsInPlace()
    {
        MinusShift = 1;
        Probe = ProbeOf(file, spill, MinusShift);
    }

    private static Probe ProbeOf(StudyFile file, Spill spill, int minusShift) =>
        new(spill, minusShift, spill.Summary.Tally.LevelsArePercent && !file.Layout.Samples[0].HasCounts);
}
