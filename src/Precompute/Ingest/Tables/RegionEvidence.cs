using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Tables;

/// <summary>
/// Settles whether each table of regions is 0- or 1-based. Most regions begin with a CpG and end with one, which known
/// CpGs show. Where nothing tells, BED's way is assumed: one base does little harm to a region.
/// </summary>
internal static class RegionEvidence
{
    private const int EnoughRegions = 10;

    /// <summary>How far a region's last C lies before its end as written, if that is one past its 1-based G.</summary>
    private const int LongestStep = Interval.SiteLength + 1;

    public static void Settle(Study study, ParsedFile[] files)
    {
        var (knownCs, source) = KnownCs(study, files);
        foreach (var file in files)
        {
            SettleByCpgs(file, knownCs, source);
        }

        foreach (var file in files.Where(file => file.FirstBase is null))
        {
            var (firstBase, reason) = ByOtherFile(file, files) ?? ByShape(file.Rows)
                ?? (0, "assumed, as in BED, since nothing tells (--reference or 1-based in the sheet's format would)");
            file.Settle(firstBase, reason);
        }

        Array.ForEach(files, RefuseImpossible);
    }

    private static (long[] Places, string Source) KnownCs(Study study, ParsedFile[] files)
    {
        if (study.Reference is { } reference)
        {
            reference.CheckAgainst(study.Genome);
            return ([.. CpgsAtEdges(study, files).Order()], "the reference");
        }

        if (study.Manifest is { } manifest)
        {
            return ([.. manifest.Cpgs.Select(cpg => Places.Of(cpg.Chromosome, cpg.Start)).Order()], "the manifest");
        }

        var islands = study.IslandsAsEvidence;
        return (islands is null ? [] : CoordinateEvidence.IslandEdges(islands, study.Genome), "the islands' edges");
    }

    private static IEnumerable<long> CpgsAtEdges(Study study, ParsedFile[] files)
    {
        var edges = files.SelectMany(file => file.Rows.Starts.Concat(EndsOf(file.Rows))).Distinct();
        foreach (var onChromosome in edges.GroupBy(Places.ChromosomeOf))
        {
            var map = study.Reference!.ReadCpgs(study.Genome.Chromosomes[onChromosome.Key]);
            var near = Enumerable.Range(0, LongestStep + 1).SelectMany(_ => onChromosome, (step, edge) => edge - step);
            foreach (var place in near.Where(place => map?.IsCpg(Places.PositionOf(place)) == true))
            {
                yield return place;
            }
        }
    }

    private static IEnumerable<long> EndsOf(RowPlaces rows) =>
        rows.Starts.Zip(rows.Ends, (start, end) => Places.Of(Places.ChromosomeOf(start), end));

    /// <summary>0 if the places hit the known ones when moved back by the shift, 1 if by one more; else null.</summary>
    private static int? Offset(long[] places, int shift, long[] known)
    {
        var ifZero = Places.Shared(places, shift, known);
        var ifOne = Places.Shared(places, shift + 1, known);
        var needed = Math.Max(EnoughRegions, CoordinateEvidence.ClearLead * Math.Max(1, Math.Min(ifZero, ifOne)));
        return Math.Max(ifZero, ifOne) < needed ? null : ifOne > ifZero ? 1 : 0;
    }

    private static void SettleByCpgs(ParsedFile file, long[] knownCs, string source)
    {
        if (Offset([.. file.Rows.Starts], 0, knownCs) is not { } firstBase)
        {
            return;
        }

        if (file.Layout.IsBaseStated && file.FirstBase != firstBase)
        {
            throw InputException.In(file.File.Path, $"the sheet's format makes it {file.FirstBase}-based, but its "
                + $"regions begin on the CpGs of {source} if it is {firstBase}-based. Say so in the format.");
        }

        file.Settle(firstBase, $"since its regions then begin on the CpGs of {source}");
        var hasRoom = file.Rows.Starts.Zip(file.Rows.Ends).All(row => row.Second > Places.PositionOf(row.First));
        if (firstBase == 1 && hasRoom && Offset([.. EndsOf(file.Rows).Order()], Interval.SiteLength, knownCs) == 1)
        {
            file.BasesPastEnd = 1;
            file.Notes.Add("each end is one past the region's last G, and was moved back onto it.");
        }
    }

    private static (int, string)? ByOtherFile(ParsedFile file, ParsedFile[] files) =>
        Array.Find(files, other => other.FirstBase is not null) is { } anchor
        && Offset([.. file.Rows.Starts], 0, [.. anchor.Rows.Starts.Select(start => start - anchor.FirstBase!.Value)])
            is { } firstBase
            ? (firstBase, $"since its regions then begin with those of {anchor.Name}")
            : null;

    private static (int, string)? ByShape(RowPlaces rows)
    {
        const int Round = 10;
        const double NearlyAll = 0.9;
        (int Start, int End)[] spans = [.. rows.Starts.Select(Places.PositionOf).Zip(rows.Ends)];
        bool AreTiles(int firstBase) => spans.Count(span => span.Start % Round == firstBase && span.End % Round == 0)
            >= Math.Max(EnoughRegions, NearlyAll * spans.Length);

        return spans switch
        {
            _ when spans.Any(span => span.Start == 0) => (0, "since a region starts at 0"),
            _ when spans.Any(span => span.Start == span.End) => (1, "since a region's start equals its end"),
            _ when AreTiles(1) => (1, "since the regions are tiles that start one past a round number"),
            _ when AreTiles(0) => (0, "since the regions are tiles between round numbers"),
            _ => null,
        };
    }

    private static void RefuseImpossible(ParsedFile file)
    {
        foreach (var (start, end) in file.Rows.Starts.Select(Places.PositionOf).Zip(file.Rows.Ends))
        {
            if (file.FirstBase == 0 ? start == end : start == 0)
            {
                throw InputException.In(file.File.Path, $"it is {file.FirstBase}-based, {file.BaseReason}, but then "
                    + $"the region from {start} to {end} cannot be. Correct the row, or the sheet's format.");
            }
        }
    }
}
