using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Settles whether each file is 0- or 1-based, from the best evidence there is, or stops and says what to give.</summary>
internal sealed class CoordinateEvidence(Study study, Problems problems)
{
    private const int EnoughSharedSites = 20;
    private const int EnoughIslandEdges = 10;

    public void Settle(ParsedFile[] files)
    {
        var unjudged = study.Reference is { } reference ? ReferenceEvidence.Settle(reference, study.Genome, files, problems) : files;
        ParsedFile[] Open() => [.. unjudged.Where(file => file.FirstBase is null)];

        if (study.IslandsAsEvidence is { } islands)
        {
            var edges = AnnotationFile.Read(islands, study.Genome, AnnotationKind.Islands, [])
                .SelectMany(island => EdgeCpgs(island.Locus));
            Adopt(
                Open(), [.. edges.Order()], EnoughIslandEdges, "since that puts its rows on the CpGs that begin and end the islands");
        }

        AdoptFromOthers(Open(), files);
        foreach (var file in Open().Where(file => file.Layout.Width == 1 && (file.Probe.HasStrandPairs || file.Layout.HasStrand)))
        {
            file.Settle(0, "assumed, since each row is one strand's base and has end = start + 1");
        }

        AdoptFromOthers(Open(), files);
        foreach (var file in unjudged.Where(file => file.Layout.MayBeBismarkMerged && file.Probe.LooksMerged))
        {
            if (file.FirstBase is null)
            {
                file.Settle(1, "assumed, since the rows are not in strand pairs, so that start and end are the C and the G, "
                    + "as in bismark-merged");
            }

            file.IsOnC = file.FirstBase == 1;
        }

        AdoptFromOthers(Open(), files);
        if (Open() is [_, ..] open)
        {
            problems.Messages.Add($"{Names(open)}: cannot tell whether the positions are 0- or 1-based. Add --reference, or "
                + "say so in the sheet's "
                + (open[0].Layout.Format == "table"
                    ? "format column: 0-based or 1-based."
                    : "format column: bismark-merged if column 2 is the 1-based position of the C, or bismark-zero if it is "
                        + "0-based, as in BED."));
        }
        else
        {
            CheckAgreement(unjudged);
        }

        foreach (var file in unjudged)
        {
            problems.Check(file.File.Path, _ => CheckSpacing(file));
        }
    }

    /// <summary>UCSC's islands begin and end with a CpG.</summary>
    private static long[] EdgeCpgs(Locus island) =>
    [
        Probe.Place(island.Chromosome.Index, island.Span.Start),
        Probe.Place(island.Chromosome.Index, island.Span.End - Interval.SiteLength),
    ];

    private static string Names(IEnumerable<ParsedFile> files) => Wording.List(files.Select(file => file.File.Name));

    private static ParsedFile? Anchor(IEnumerable<ParsedFile> files) =>
        files.Where(file => file.FirstBase is not null).MaxBy(file => (file.KnowsItsCs, file.Probe.Count));

    private static long[] ZeroBasedCs(ParsedFile file) => Array.ConvertAll(file.LikelyCs, place => place - file.FirstBase!.Value);

    /// <summary>How many of the places, moved back by the shift, are among the known ones. Both are in order.</summary>
    private static int Shared(long[] places, int shift, long[] known)
    {
        var (count, next) = (0, 0);
        foreach (var place in places)
        {
            while (next < known.Length && known[next] < place - shift)
            {
                next++;
            }

            count += next < known.Length && known[next] == place - shift ? 1 : 0;
        }

        return count;
    }

    private static void AdoptFromOthers(ParsedFile[] open, ParsedFile[] files)
    {
        if (open.Length > 0 && Anchor(files) is { } anchor)
        {
            Adopt(open, ZeroBasedCs(anchor), EnoughSharedSites, $"since that puts its rows on the CpGs of {anchor.File.Name}");
        }
    }

    private static void Adopt(ParsedFile[] open, long[] knownCs, int enough, string reason)
    {
        foreach (var file in open)
        {
            var places = file.LikelyCs;
            var (ifZero, ifOne) = (Shared(places, 0, knownCs), Shared(places, 1, knownCs));
            if (Math.Max(ifZero, ifOne) >= Math.Max(enough, 5 * Math.Min(ifZero, ifOne)))
            {
                file.Settle(ifOne > ifZero ? 1 : 0, reason);
            }
        }
    }

    private static void CheckSpacing(ParsedFile file)
    {
        var levelsArePercent = file.Tally.LevelsArePercent && !file.Layout.Samples[0].HasCounts;
        if (!file.Layout.HasContext && !file.Layout.IsNamed && file.Probe.LooksLikeAllContexts(levelsArePercent))
        {
            throw InputException.In(file.File.Path, "its rows are so dense and so unmethylated that they seem to include CHG and "
                + $"CHH. Add --reference to keep only the CpGs. If they are all CpGs, put {file.Layout.Format} in the "
                + "sheet's format column.");
        }

        if (file.IsOnC && 20 * file.Probe.Adjacent > Math.Max(file.Probe.Count, 100))
        {
            throw InputException.In(file.File.Path, $"{file.Probe.Adjacent:N0} of {file.Probe.Count:N0} rows looked at put "
                + $"a CpG one base after another, which cannot be. The strands or contexts are not as {file.Layout.Format} has "
                + "them. Check the format, or add --reference.");
        }
    }

    /// <summary>Two CpGs never start one base apart, so files whose Cs do are numbered differently.</summary>
    private void CheckAgreement(ParsedFile[] files)
    {
        if (Anchor(files) is not { } anchor)
        {
            return;
        }

        var known = ZeroBasedCs(anchor);
        int? Offset(ParsedFile file)
        {
            var places = ZeroBasedCs(file);
            var (before, same, after) = (Shared(places, -1, known), Shared(places, 0, known), Shared(places, 1, known));

            // Where either file may mix Cs and Gs, up to half of the matches are one base off by nature.
            var limit = file.KnowsItsCs && anchor.KnowsItsCs ? same / 2 : 3 * same;
            return Math.Max(before, after) >= Math.Max(limit, EnoughSharedSites) ? (after > before ? 1 : -1) : same > 0 ? 0 : null;
        }

        var byOffset = files.GroupBy(Offset).Where(group => group.Key is not null).OrderByDescending(group => group.Count());
        if (byOffset.ToArray() is [var most, var others, ..])
        {
            var (isLater, odd) = (others.Key > most.Key, others.First());
            var advice = odd.FirstBase == (isLater ? 0 : 1)
                ? $"If {odd.File.Name} is {1 - odd.FirstBase}-based, put {1 - odd.FirstBase}-based in the sheet's format column"
                : "Put 0-based or 1-based in the sheet's format column for the files that are misread";
            problems.Messages.Add($"{Names(others)}: the CpGs lie one base {(isLater ? "after" : "before")} those of "
                + $"{Names(most)}, so the files are off by one from each other. {advice}, or add --reference.");
        }
    }
}
