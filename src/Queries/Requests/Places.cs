using Google.Protobuf.Collections;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Requests;

/// <summary>Turns the ways of naming a place into loci.</summary>
public static class Places
{
    public static DatasetException NoChromosome(Dataset dataset, string name) =>
        Refusal.Unknown($"There is no chromosome {Wording.Quote(name)} in {dataset.Genome.Name}.");

    /// <summary>An end beyond the chromosome's is cut back, as browsers ask for such.</summary>
    public static Locus OfInterval(Dataset dataset, V1.Interval interval)
    {
        if (interval.Chrom.Length == 0)
        {
            throw Refusal.Malformed("An interval needs its chrom.");
        }

        if (interval.Start < 0 || interval.End < interval.Start)
        {
            throw Refusal.Malformed($"An interval needs 0 <= start <= end, not {interval.Start} and {interval.End}.");
        }

        var chromosome = dataset.Genome.Find(interval.Chrom) ?? throw NoChromosome(dataset, interval.Chrom);
        return Within(dataset, chromosome, interval.Start, interval.End);
    }

    /// <summary>With no place given, the whole genome.</summary>
    internal static Selection Resolve(Dataset dataset, V1.IPlacedRequest request) => request switch
    {
        { Region: "", Gene: "", Intervals: [] } =>
            new([.. dataset.Genome.Chromosomes.Select(Locus.Whole)], IsWholeGenome: true),
        { Gene: "", Intervals: [] } => new(OfText(dataset, request.Region.Trim())),
        { Region: "", Intervals: [] } =>
            new(OfGene(dataset, request.Gene.Trim()) ?? throw UnknownName(dataset, "gene", request.Gene)),
        { Region: "", Gene: "" } => new(OfIntervals(dataset, request.Intervals)),
        _ => throw Refusal.Malformed("Give only one of a region, a gene and intervals."),
    };

    internal static Locus One(Dataset dataset, string region, V1.Interval? interval)
    {
        if ((region, interval) is ("", null) or (not "", not null))
        {
            throw Refusal.Malformed("Give either a region or an interval.");
        }

        if (interval is not null)
        {
            return OfInterval(dataset, interval);
        }

        return OfText(dataset, region.Trim()) is [var only]
            ? only
            : throw Refusal.Malformed($"{Wording.Quote(region)} names more than one place. Give one by its position.");
    }

    /// <summary>In genome order, with those that touch joined.</summary>
    internal static List<Locus> Merge(IEnumerable<Locus> loci)
    {
        List<Locus> merged = [];
        foreach (var locus in loci.Where(locus => locus.Span.Length > 0).Order())
        {
            if (merged is [.., var last]
                && last.Chromosome.Index == locus.Chromosome.Index
                && locus.Span.Start <= last.Span.End)
            {
                var end = Math.Max(last.Span.End, locus.Span.End);
                merged[^1] = last with { Span = new Interval(last.Span.Start, end) };
            }
            else
            {
                merged.Add(locus);
            }
        }

        return merged;
    }

    private static List<Locus> OfIntervals(Dataset dataset, RepeatedField<V1.Interval> intervals) =>
        intervals.Count <= Limits.Intervals
            ? Merge(intervals.Select(interval => OfInterval(dataset, interval)))
            : throw Refusal.Malformed($"Give at most {Limits.Intervals} intervals at once, not {intervals.Count}.");

    // A name may hold a colon, so the whole text is tried as one before it is split.
    private static List<Locus> OfText(Dataset dataset, string text)
    {
        if (dataset.Genome.Find(text) is { } whole)
        {
            return [Locus.Whole(whole)];
        }

        var colon = text.LastIndexOf(':');
        var range = colon > 0 ? RegionText.ParseRange(text.AsSpan(colon + 1)) : null;
        if (range is (var start, var end) && dataset.Genome.Find(text[..colon].TrimEnd()) is { } chromosome)
        {
            return [OfRange(dataset, text, chromosome, start, end)];
        }

        if ((OfGene(dataset, text) ?? OfRegionName(dataset, text) ?? OfProbe(dataset, text)) is { } named)
        {
            return named;
        }

        if (range is not null)
        {
            throw NoChromosome(dataset, text[..colon]);
        }

        throw colon >= 0 || text == ""
            ? Refusal.Malformed($"{Wording.Quote(text)} is not a region. Write it as chr4:1,001-2,000.")
            : UnknownName(dataset, $"chromosome, gene{(dataset.HasProbes ? ", probe" : "")} or region", text);
    }

    private static Locus OfRange(Dataset dataset, string text, Chromosome chromosome, long start, long end)
    {
        if (start < 0)
        {
            throw Refusal.Malformed($"{Wording.Quote(text)} begins at 0, but a region as text counts from 1.");
        }

        return end > start
            ? Within(dataset, chromosome, start, end)
            : throw Refusal.Malformed($"{Wording.Quote(text)} ends before it begins.");
    }

    private static List<Locus>? OfGene(Dataset dataset, string name)
    {
        var transcripts = dataset.GeneNames.Named(name);
        return transcripts.Length > 0 ? Merge(transcripts.Select(gene => gene.Locus)) : null;
    }

    private static List<Locus>? OfRegionName(Dataset dataset, string name)
    {
        using var regions = dataset.OpenRegions();
        return regions.Find(name) is { } region ? [region.Locus] : null;
    }

    private static List<Locus>? OfProbe(Dataset dataset, string id)
    {
        using var probes = dataset.OpenProbes();
        return Merge(probes?.Named(id).Select(probe => probe.Locus) ?? []) is [_, ..] sites ? sites : null;
    }

    private static Locus Within(Dataset dataset, Chromosome chromosome, long start, long end) =>
        start < chromosome.Length
            ? new Locus(chromosome, new Interval((int)start, (int)Math.Min(end, chromosome.Length)))
            : throw Refusal.Malformed(
                $"The place begins beyond the end of {chromosome.Name}, which has {chromosome.Length:N0} bases in "
                + $"{dataset.Genome.Name}. Check the assembly.");

    private static DatasetException UnknownName(Dataset dataset, string kind, string name) => Refusal.Unknown(
        $"There is no {kind} {Wording.Quote(name)}."
        + (dataset.GeneNames.IsEmpty ? " The dataset has no gene names; `build --genes` adds them." : ""));
}
