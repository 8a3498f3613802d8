using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>Two CpGs never start one base apart, so files whose Cs do are numbered differently.</summary>
internal static class OffByOne
{
    /// <summary>Where a file may mix Cs and Gs, up to half of the matches are one base off by nature.</summary>
    private const int LeadIfMixed = 3;

    /// <summary>A GpC is as often before a CpG as after it, but a wrong first base errs to one side.</summary>
    private const double LeadOverOtherSide = 2.5;

    /// <summary>CHG is hardly methylated, and one in four CpGs has such a C just before it.</summary>
    private const double HighestLevelOutsideCpgs = 0.1;

    /// <summary>Null if the files agree.</summary>
    public static string? Problem(ParsedFile[] files)
    {
        if (files.Length < 2 || ParsedFile.Anchor(files) is not { } anchor)
        {
            return null;
        }

        var known = anchor.ZeroBasedCs;
        var byOffset = files.GroupBy(file => Offset(file, anchor, known))
            .Where(group => group.Key is not null)
            .OrderByDescending(group => group.Count());
        if (byOffset.ToArray() is not [var most, var others, ..])
        {
            return null;
        }

        var areLater = others.Key > most.Key;
        var remedy = Remedy(others, areLater) ?? Remedy(most, !areLater)
            ?? "No choice of 0- or 1-based mends that, so check how the files were made.";
        return $"{Names(others)}: the CpGs lie one base {(areLater ? "after" : "before")} those of {Names(most)}, so "
            + $"the files are off by one from each other. {remedy}";
    }

    private static string Names(IEnumerable<ParsedFile> files) => Wording.List(files.Select(file => file.Name));

    /// <summary>The other first base, if it moves the files the right way.</summary>
    private static string? Remedy(IEnumerable<ParsedFile> files, bool areLater)
    {
        var firstBase = areLater ? 1 : 0;
        return files.Any(file => file.FirstBase == firstBase)
            ? null
            : $"They agree if the sheet's format column says {firstBase}-based for {Names(files)}. Add --reference to "
                + "be sure which files are right.";
    }

    /// <summary>How many bases the file's CpGs lie after the anchor's; null if their places do not tell.</summary>
    private static int? Offset(ParsedFile file, ParsedFile anchor, long[] known)
    {
        var places = file.ZeroBasedCs;
        var before = Places.Shared(places, -1, known);
        var same = Places.Shared(places, 0, known);
        var after = Places.Shared(places, 1, known);

        var mayBeOtherContext = IsUnmethylated(file) != IsUnmethylated(anchor);
        double[] needed =
        [
            CoordinateEvidence.EnoughSharedSites,
            file.KnowsItsCs && anchor.KnowsItsCs ? same / 2 : LeadIfMixed * same,
            LeadOverOtherSide * Math.Min(before, after),
            mayBeOtherContext ? Math.Min(places.Length, known.Length) / 2 : 0,
        ];
        if (Math.Max(before, after) >= needed.Max())
        {
            return after > before ? 1 : -1;
        }

        return same > 0 ? 0 : null;
    }

    private static bool IsUnmethylated(ParsedFile file) => file.Probe.MeanLevel < HighestLevelOutsideCpgs;
}
