namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>
/// In a table from sequencing, a row on the minus strand is at the G. In one from an array, the strand is the probe's
/// and every row is at the C. This settles which it is for a table in which no CpG has rows for both strands.
/// </summary>
internal static class MinusStrandEvidence
{
    private const int EnoughRows = 10;

    public static void Settle(Study study, ParsedFile[] files)
    {
        ParsedFile[] doubtful = [.. files.Where(IsDoubtful)];
        if (doubtful is [])
        {
            return;
        }

        var knownCs = study.Reference is null
            ? ParsedFile.Anchor(files.Except(doubtful))?.ZeroBasedCs ?? []
            : ReferenceEvidence.CpgsNear(study, doubtful);
        foreach (var file in doubtful)
        {
            var isOnC = IsMinusOnC(file.Probe, knownCs);
            if (isOnC ?? LooksLikeArray(file))
            {
                file.KeepMinusRowsInPlace();
                file.Notes.Add(isOnC is null
                    ? "no CpG has rows for both strands, so rows on the minus strand were taken to lie at the C, as in "
                        + "an array's table. --reference would tell."
                    : "rows on the minus strand lie at the C, as in an array's table, and were read so.");
            }
            else if (isOnC is null)
            {
                file.Notes.Add("no CpG has rows for both strands. Rows on the minus strand were taken to lie at the G; "
                    + "--reference would tell.");
            }
        }
    }

    private static bool IsDoubtful(ParsedFile file) =>
        file.Layout is { IsFreeForm: true, HasStrand: true, MinusIsOnG: true }
        && !file.Spill.Summary.MinusWasMoved
        && !file.Probe.HasStrandsTogether
        && file.Probe.OnStrand(isMinus: true).Length >= EnoughRows;

    private static bool LooksLikeArray(ParsedFile file) => file.Layout.Samples.All(sample => !sample.HasCounts);

    /// <summary>Null if too few rows fall on known CpGs.</summary>
    private static bool? IsMinusOnC(Probe probe, long[] knownCs)
    {
        var plus = probe.OnStrand(isMinus: false);
        var minus = probe.OnStrand(isMinus: true);
        var firstBase = Places.Shared(plus, 1, knownCs) >= Places.Shared(plus, 0, knownCs) ? 1 : 0;

        // The parser has moved the minus rows back by one.
        var ifOnG = Places.Shared(minus, firstBase, knownCs);
        var ifOnC = Places.Shared(minus, firstBase - 1, knownCs);
        var needed = Math.Max(EnoughRows, CoordinateEvidence.ClearLead * Math.Min(ifOnG, ifOnC));
        var isClear = Math.Max(ifOnG, ifOnC) >= needed && Places.Shared(plus, firstBase, knownCs) > 0;
        return isClear ? ifOnC > ifOnG : null;
    }
}
