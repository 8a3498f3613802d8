using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Merging;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Puts into words what was assumed about the call files, and what became of their rows.</summary>
internal static class IngestReport
{
    public const string LikeDepths =
        "its values are small whole numbers, which look like read depths and not like percentages.";

    private static readonly DropReason[] Surprising =
    [
        DropReason.UnknownSequence, DropReason.Repeated, DropReason.NotInReference, DropReason.NotOnCpg,
        DropReason.FailedDetection, DropReason.NotInManifest, DropReason.Unplaced,
    ];

    public static IngestSummary Summarise(Study study, ParsedFile[] files, ChromosomeMerger[] mergers)
    {
        var readers = mergers.SelectMany(merger => merger.Samples).ToLookup(reader => reader.File);
        InputAccount[] accounts = [.. files.Select(file => Account(study, file, [.. readers[file]]))];
        if (accounts.All(account => account.Kept == 0))
        {
            throw new InputException($"No site is left. Of the {accounts[0].Read:N0} rows of {accounts[0].File}, "
                + $"none was kept{Reasons(accounts[0].Dropped)}.");
        }

        // Files that share a note are named together, so that 26 alike give one line.
        string Subject(string[] names) =>
            names.Length == files.Length && names.Length > 1 ? $"All {names.Length} files" : Wording.List(names);
        IEnumerable<string> ByFiles(IEnumerable<IEnumerable<string>> notesOfEach) => files.Zip(notesOfEach)
            .SelectMany(pair => pair.Second, (pair, note) => (pair.First.Name, Note: note))
            .GroupBy(entry => entry.Note, entry => entry.Name)
            .Select(alike => $"{Subject([.. alike])}: {alike.Key}");
        string[] warnings = [.. ByFiles(files.Select(WarningsOn))];
        List<string> notes =
            [.. warnings, .. ByFiles(files.Zip(accounts, (file, account) => NotesOn(study, file, account)))];

        var unpaired = mergers.Sum(merger => merger.UnpairedSites);
        if (unpaired > 0 && files.Any(file => !file.IsOnC && !file.Probe.LooksMerged))
        {
            notes.Add($"{unpaired:N0} sites have a row without a strand and without a neighbour in any sample. It was "
                + "taken for the C; if it is the G, the site lies one base too far. --reference places such rows "
                + "exactly.");
        }

        var overlapping = mergers.Sum(merger => merger.OverlappingRegions);
        if (overlapping > 0)
        {
            notes.Add($"{overlapping:N0} regions overlap an earlier one. Each is a site of its own, though they may "
                + "share reads; a bigWig has their mean where they overlap.");
        }

        return new IngestSummary(accounts, notes) { Warnings = warnings };
    }

    public static string Reasons(long[] dropped) => Reasons(ByReason(dropped));

    private static string Reasons(IReadOnlyDictionary<string, long> dropped) => dropped.Count == 0
        ? ""
        : $" ({string.Join(", ", dropped.Select(reason => $"{reason.Key}: {reason.Value:N0}"))})";

    private static Dictionary<string, long> ByReason(long[] dropped) => dropped.Index()
        .Where(reason => reason.Item > 0)
        .ToDictionary(reason => Describe((DropReason)reason.Index), reason => reason.Item);

    private static string Describe(DropReason reason) => reason switch
    {
        DropReason.NoReads => "no reads",
        DropReason.NotCpgContext => "not CpG context",
        DropReason.AfterG => "GCG of NOMe-seq",
        DropReason.Miscall => "no CpG in most reads",
        DropReason.Mutated => "marked as mutated",
        DropReason.OtherModification => "other modification",
        DropReason.Haplotype => "one haplotype",
        DropReason.UnknownSequence => "unknown sequence",
        DropReason.Repeated => "repeated position",
        DropReason.NotInReference => "sequence not in the reference",
        DropReason.NotOnCpg => "not on a CpG",
        DropReason.NoValue => "no value",
        DropReason.FailedDetection => "failed detection",
        DropReason.ChProbe => "ch probe",
        DropReason.GenotypeProbe => "rs or nv probe",
        DropReason.ControlProbe => "control or unknown probe",
        DropReason.MultipleProbe => "probe of several places",
        DropReason.NotInManifest => "not in the manifest",
        DropReason.Unplaced => "unplaced probe",
        _ => "below minimum depth",
    };

    private static InputAccount Account(Study study, ParsedFile file, SampleReader[] readers)
    {
        long DroppedInMerge(int reason) => readers.Sum(reader => reader.Dropped[reason]);
        long[] dropped = [.. file.Tally.Dropped.Select((rows, reason) => rows + DroppedInMerge(reason))];
        var kept = readers.Sum(reader => reader.Kept);
        var merged = readers.Sum(reader => reader.Merged) + file.Tally.Averaged;
        var onCpg = kept + merged + dropped[(int)DropReason.BelowMinimumDepth];
        var lookedUp = study.Reference is null || study.HasRegions ? 0 : onCpg + dropped[(int)DropReason.NotOnCpg];
        var coordinates = $"{file.FirstBase}-based, {file.BaseReason}; {Strands(study, file)}";
        return new InputAccount(
            file.Name, file.File.CellTypes, file.Layout.Format, coordinates, file.Tally.Read, kept, merged,
            ByReason(dropped), ShareOnCpg: lookedUp == 0 ? null : (double)onCpg / lookedUp);
    }

    private static string Strands(Study study, ParsedFile file) => file switch
    {
        { Layout.Rows: SiteUnit.Region } => "each row a region",
        { Layout.Rows: SiteUnit.Probe } => "each probe at its CpG's C, whatever its strand",
        { IsOnC: true, Layout.HasStrand: true } => "strands as marked",
        { IsOnC: true } => "strands already merged",
        _ when study.Reference is not null => "rows placed on their CpG by the reference",
        { Probe.LooksMerged: true } => "strands taken as already merged, at the C",
        _ => "strands paired by position",
    };

    private static IEnumerable<string> NotesOn(Study study, ParsedFile file, InputAccount account) =>
    [
        $"read as {account.Format}; {account.Coordinates}.",
        .. file.Notes,
        .. file.Tally.Notes ?? [],
        .. NotesOnValues(study, file),
        .. NotesOnRows(file, account),
    ];

    // No comparison of samples shows these, since they hold for all alike.
    private static IEnumerable<string> WarningsOn(ParsedFile file)
    {
        if (file.Layout.OtherMark is { } mark)
        {
            yield return $"its name or track line says {mark}, but it was read as 5mC at CpGs. If that is right, add "
                + "the word 5mC to its name.";
        }

        if (file.Tally.LooksInverted)
        {
            yield return "its column direction says that each marker is unmethylated in its target, but it was read as "
                + "the most methylated there, so every gain is really a loss. If the values are the unmethylated "
                + "share, as in a UXM atlas, the sheet's format column must say inverted, and else not.";
        }
    }

    private static IEnumerable<string> NotesOnValues(Study study, ParsedFile file)
    {
        if (file.Layout.HasHydroxymethyl)
        {
            var treatment = study.Options.Hydroxymethyl;
            yield return treatment == Hydroxymethyl.Excluded
                ? "reads with 5hmC are left out (--hydroxymethyl)."
                : $"reads with 5hmC count as {treatment.ToString().ToLowerInvariant()} (--hydroxymethyl).";
        }

        if (file.Layout.Rows != SiteUnit.Probe && file.Layout.Samples.Any(sample => !sample.HasCounts))
        {
            var strands = study.HasRegions ? "" : "two strands are averaged and ";
            yield return $"levels only, read as {(file.Tally.LevelsArePercent ? "percentages" : "fractions")}. "
                + $"Without counts, {strands}--min-depth does not apply.";
        }

        if (file.Tally.LooksLikeDepths)
        {
            yield return LikeDepths;
        }

        string[] inverted =
            [.. file.Layout.Samples.Where(sample => sample.Request.IsInverted).Select(sample => sample.Label)];
        if (inverted is not [])
        {
            var which = inverted.Length < file.Layout.Samples.Count ? $" of {Wording.List(inverted)}" : "";
            yield return $"the values{which} were read as the unmethylated share, as the sheet says.";
        }
    }

    private static IEnumerable<string> NotesOnRows(ParsedFile file, InputAccount account)
    {
        if (file.Spill.Summary.MinusWasMoved)
        {
            yield return $"rows on the minus strand lie at the {(file.Layout.MinusIsOnG ? "C" : "G")}, unlike the "
                + "format's, and were read so.";
        }

        if (file.Tally.Averaged > 0)
        {
            yield return file.Layout.Rows == SiteUnit.Probe
                ? "probes that measure one CpG were averaged."
                : "rows that repeat a region with other levels were averaged.";
        }

        if (file.Tally.OddEnds > 0)
        {
            yield return "a few rows (at most 2%) span more bases than the others; each was read as the site at its "
                + "start.";
        }

        if (file.Tally.HasManyMiscalls)
        {
            yield return "it seems to be made without modkit's --cpg. The rows where most reads show no CpG were "
                + "skipped.";
        }

        foreach (var reason in Surprising.Select(Describe).Where(account.Dropped.ContainsKey))
        {
            var percent = 100.0 * account.Dropped[reason] / account.Read;
            yield return $"{(percent < 1 ? "under 1%" : $"{percent:F0}%")} of the rows were skipped ({reason}).";
        }

        if (account.Kept == 0)
        {
            yield return "no row was kept.";
        }
    }
}
