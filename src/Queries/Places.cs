using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries;

/// <summary>Turns the ways of naming a place into loci that are in genome order and do not touch.</summary>
public static class Places
{
    /// <summary>With nothing given, the whole genome.</summary>
    public static IReadOnlyList<Locus> Resolve(Dataset dataset, string region, string gene, IReadOnlyList<V1.Interval> intervals) =>
        (region.Length, gene.Length, intervals.Count) switch
        {
            (0, 0, 0) => [.. dataset.Genome.Chromosomes.Select(Locus.Whole)],
            (_, 0, 0) => OfText(dataset, region.Trim()),
            (0, _, 0) => OfGene(dataset, gene.Trim()) ?? throw UnknownName(dataset, "gene", gene),
            (0, 0, > Limits.Intervals) =>
                throw Refusal.Malformed($"Give at most {Limits.Intervals} intervals at once, not {intervals.Count}."),
            (0, 0, _) => Merge(intervals.Select(interval => OfInterval(dataset, interval))),
            _ => throw Refusal.Malformed("Give only one of a region, a gene and intervals."),
        };

    public static DatasetException NoChromosome(Dataset dataset, string name) =>
        Refusal.Unknown($"There is no chromosome {Wording.Quote(name)} in {dataset.Genome.Name}.");

    /// <summary>An end beyond the chromosome's is cut back, as browsers ask for such.</summary>
    public static Locus OfInterval(Dataset dataset, V1.Interval interval)
    {
        var (name, start, end) = (interval.Chrom, interval.Start, interval.End);
        return name.Length == 0 ? throw Refusal.Malformed("An interval needs its chrom.")
            : start < 0 || end < start ? throw Refusal.Malformed($"An interval needs 0 <= start <= end, not {start} and {end}.")
            : Within(dataset, dataset.Genome.Find(name) ?? throw NoChromosome(dataset, name), start, end);
    }

    internal static Locus One(Dataset dataset, string region, V1.Interval? interval) => (region.Length, interval) switch
    {
        (0, not null) => OfInterval(dataset, interval),
        (not 0, null) => OfText(dataset, region.Trim()) is [var only] ? only
            : throw Refusal.Malformed($"{Wording.Quote(region)} names more than one place. Give one by its position."),
        _ => throw Refusal.Malformed("Give either a region or an interval."),
    };

    internal static List<Locus> Merge(IEnumerable<Locus> loci)
    {
        List<Locus> merged = [];
        foreach (var locus in loci.Where(locus => locus.Span.Length > 0).Order())
        {
            if (merged is [.., var last] && last.Chromosome.Index == locus.Chromosome.Index && locus.Span.Start <= last.Span.End)
            {
                merged[^1] = last with { Span = new Interval(last.Span.Start, Math.Max(last.Span.End, locus.Span.End)) };
            }
            else
            {
                merged.Add(locus);
            }
        }

        return merged;
    }

    /// <summary>The parts of the loci that lie at or after a <see cref="Point"/>.</summary>
    internal static IEnumerable<Locus> From(IReadOnlyList<Locus> loci, long point) => loci
        .Skip(Sorted.CountWhile(loci.Count, index => Point(loci[index].Chromosome, loci[index].Span.End) <= point))
        .Select(locus => Point(locus.Chromosome, locus.Span.Start) < point
            ? locus with { Span = new Interval((int)point, locus.Span.End) }
            : locus);

    /// <summary>One number for a base, which ascends through the genome.</summary>
    internal static long Point(Chromosome chromosome, int position) => ((long)chromosome.Index << 32) + position;

    // A name may hold a colon, so the whole text is tried as one before it is split.
    private static List<Locus> OfText(Dataset dataset, string text)
    {
        if (dataset.Genome.Find(text) is { } whole)
        {
            return [Locus.Whole(whole)];
        }

        var colon = text.LastIndexOf(':');
        var range = colon > 0 ? RegionText.ParseRange(text.AsSpan(colon + 1)) : null;
        if (range is var (start, end) && dataset.Genome.Find(text[..colon].TrimEnd()) is { } chromosome)
        {
            return start < 0 ? throw Refusal.Malformed($"{Wording.Quote(text)} begins at 0, but a region as text counts from 1.")
                : end <= start ? throw Refusal.Malformed($"{Wording.Quote(text)} ends before it begins.")
                : [Within(dataset, chromosome, start, end)];
        }

        return OfGene(dataset, text) ?? OfRegionName(dataset, text) ?? throw (
            range is not null ? NoChromosome(dataset, text[..colon])
            : colon >= 0 || text == "" ? Refusal.Malformed($"{Wording.Quote(text)} is not a region. Write it as chr4:1,001-2,000.")
            : UnknownName(dataset, "chromosome, gene or region", text));
    }

    private static List<Locus>? OfGene(Dataset dataset, string name) =>
        dataset.GeneNames.Named(name) is { Length: > 0 } genes ? Merge(genes.Select(gene => gene.Locus)) : null;

    private static List<Locus>? OfRegionName(Dataset dataset, string name)
    {
        using var regions = dataset.OpenRegions();
        return regions.Find(name) is { } region ? [region.Locus] : null;
    }

    private static Locus Within(Dataset dataset, Chromosome chromosome, long start, long end) => start < chromosome.Length
        ? new Locus(chromosome, new Interval((int)start, (int)Math.Min(end, chromosome.Length)))
        : throw Refusal.Malformed(
            $"The place begins beyond the end of {chromosome.Name}, which has {chromosome.Length:N0} bases in "
            + $"{dataset.Genome.Name}. Check the assembly.");

    private static DatasetException UnknownName(Dataset dataset, string kind, string name) => Refusal.Unknown(
        $"There is no {kind} {Wording.Quote(name)}."
        + (dataset.GeneNames.IsEmpty ? " The dataset has no gene names; `build --genes` adds them." : ""));
}
