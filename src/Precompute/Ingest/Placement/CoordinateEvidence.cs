using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Precompute.Ingest.Tables;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>
/// Settles whether each file is 0- or 1-based, from the best evidence there is, or says what to give.
/// </summary>
internal static class CoordinateEvidence
{
    /// <summary>How many times as many CpGs the right numbering must hit as the wrong one.</summary>
    public const int ClearLead = 5;
    public const int EnoughSharedSites = 20;
    private const int EnoughIslandEdges = 10;

    public static void Settle(Study study, ParsedFile[] files)
    {
        if (study.HasRegions)
        {
            RegionEvidence.Settle(study, files);
            return;
        }

        var problems = new Problems();
        MinusStrandEvidence.Settle(study, files);
        var unjudged = study.Reference is null ? files : ReferenceEvidence.Settle(study, files, problems);
        if (study.IslandsAsEvidence is { } islands)
        {
            var reason = "since that puts its rows on the CpGs that begin and end the islands";
            Adopt(Open(unjudged), IslandEdges(islands, study.Genome), EnoughIslandEdges, reason);
        }

        // Each assumption is made only where no other file decides, and may then decide further files.
        AdoptFromOthers(Open(unjudged), files);
        AssumeSingleBases(Open(unjudged));
        AdoptFromOthers(Open(unjudged), files);
        AssumeBismarkMerged(unjudged);
        AdoptFromOthers(Open(unjudged), files);

        var open = Open(unjudged);
        if ((open is [] ? OffByOne.Problem(unjudged) : Undecided(open)) is { } problem)
        {
            problems.Messages.Add(problem);
        }

        foreach (var file in unjudged)
        {
            problems.Check(() => Spacing.Check(file));
        }

        problems.ThrowIfAny();
    }

    private static ParsedFile[] Open(ParsedFile[] files) => [.. files.Where(file => file.FirstBase is null)];

    /// <summary>UCSC's islands begin and end with a CpG.</summary>
    public static long[] IslandEdges(string path, Genome genome)
    {
        static long[] Edges(Locus island) =>
        [
            Places.Of(island.Chromosome.Index, island.Span.Start),
            Places.Of(island.Chromosome.Index, island.Span.End - Interval.SiteLength),
        ];

        var islands = AnnotationFile.Read(path, genome, AnnotationKind.Islands, []);
        return [.. islands.SelectMany(island => Edges(island.Locus)).Order()];
    }

    private static void AdoptFromOthers(ParsedFile[] open, ParsedFile[] files)
    {
        if (open.Length > 0 && ParsedFile.Anchor(files) is { } anchor)
        {
            var reason = $"since that puts its rows on the CpGs of {anchor.Name}";
            Adopt(open, anchor.ZeroBasedCs, EnoughSharedSites, reason);
        }
    }

    private static void Adopt(ParsedFile[] open, long[] knownCs, int enough, string reason)
    {
        foreach (var file in open)
        {
            var places = file.LikelyCs;
            var ifZero = Places.Shared(places, 0, knownCs);
            var ifOne = Places.Shared(places, 1, knownCs);
            if (Math.Max(ifZero, ifOne) >= Math.Max(enough, ClearLead * Math.Min(ifZero, ifOne)))
            {
                file.Settle(ifOne > ifZero ? 1 : 0, reason);
            }
        }
    }

    private static void AssumeSingleBases(ParsedFile[] open)
    {
        foreach (var file in open.Where(file => file.Layout.Width == 1))
        {
            if (file.Probe.HasStrandPairs || file.Layout.HasStrand)
            {
                file.Settle(0, "assumed, since each row is one strand's base and has end = start + 1");
            }
        }
    }

    private static void AssumeBismarkMerged(ParsedFile[] files)
    {
        foreach (var file in files.Where(file => file.Layout.MayBeBismarkMerged && file.Probe.LooksMerged))
        {
            if (file.FirstBase is null)
            {
                file.Settle(1, "assumed, since the rows are not in strand pairs, so that start and end are the C and "
                    + "the G, as in bismark-merged");
            }

            file.IsOnC = file.FirstBase == 1;
        }
    }

    private static string Undecided(ParsedFile[] open)
    {
        var words = open.Any(file => file.Layout.IsFreeForm)
            ? "0-based or 1-based."
            : "bismark-merged if column 2 is the 1-based position of the C, or bismark-zero if it is 0-based, as in "
                + "BED.";
        return $"{Wording.List(open.Select(file => file.Name))}: cannot tell whether the positions are 0- or 1-based. "
            + $"Add --reference, or say so in the sheet's format column: {words}";
    }
}
