using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Context;

/// <summary>
/// Marks the sites of a shard that each feature overlaps. One shared base is enough, as in bedtools.
/// </summary>
internal sealed class ContextPainter(FeatureIndex genes, FeatureIndex islands, IntervalSet repeats)
{
    private const int NoGene = -1;

    private readonly Dictionary<Feature, int> geneRows =
        genes.All.Index().DistinctBy(gene => gene.Item).ToDictionary(gene => gene.Item, gene => gene.Index);

    private readonly FeatureIndex promoters =
        new(genes.All.Select(Promoters.Of).OfType<Locus>().Distinct().Select(locus => new Feature(locus, "")));

    /// <param name="sequence">Null without a reference.</param>
    /// <param name="neighbours">All shards of the chromosome.</param>
    /// <param name="ends">Empty unless the sites are regions.</param>
    public SiteContexts Paint(Shard shard, int[] starts, int[] ends, CpgMap? sequence, IReadOnlyList<Shard> neighbours)
    {
        var longest = ends is [] ? Interval.SiteLength : ends.Zip(starts, (end, start) => end - start).Max();
        var locus = new Locus(shard.Chromosome, shard.Span);
        var contexts = new SiteContexts(
            ends is [] ? AdjacentCpgs(shard, starts, sequence, neighbours) : new byte[starts.Length],
            InIsland: new bool[starts.Length],
            Promoters: new Promoter[starts.Length],
            InRepeat: [.. starts.Select(IsInRepeat)],
            Genes: Array.ConvertAll(starts, _ => NoGene),
            SiteConservation: null,
            GapConservation: null);
        foreach (var island in islands.Overlapping(locus))
        {
            Coat(contexts.InIsland, island, true);
        }

        // The last coat shows: high over low, and the leftmost named gene over the others.
        foreach (var promoter in promoters.Overlapping(locus).OrderBy(KindOf))
        {
            Coat(contexts.Promoters, promoter, KindOf(promoter));
        }

        foreach (var gene in genes.Overlapping(locus).Reverse().OrderBy(gene => gene.Name.Length > 0))
        {
            Coat(contexts.Genes, gene, geneRows[gene]);
        }

        return contexts;

        bool IsInRepeat(int start, int row) =>
            repeats.Overlaps(locus with { Span = ends is [] ? Interval.OfSite(start) : new(start, ends[row]) });

        void Coat<T>(T[] column, Feature feature, T value)
        {
            var span = feature.Locus.Span;
            var (first, end) = span.SitesOverlapping(starts, longest);
            for (var row = first; row < end; row++)
            {
                column[row] = ends is [] || ends[row] > span.Start ? value : column[row];
            }
        }

        Promoter KindOf(Feature promoter) =>
            sequence is null
                ? Promoter.Unclassified
                : Promoters.Classify(sequence.Count(promoter.Locus.Span), promoter.Locus.Span.Length);
    }

    private static byte[] AdjacentCpgs(Shard shard, int[] starts, CpgMap? sequence, IReadOnlyList<Shard> neighbours)
    {
        var lastBefore = neighbours.ElementAtOrDefault(shard.Number - 1)?.Span.End - Interval.SiteLength;
        var firstAfter = neighbours.ElementAtOrDefault(shard.Number + 1)?.Span.Start;
        var adjacent = new byte[starts.Length];
        for (var row = 0; row < starts.Length; row++)
        {
            var previous = row > 0 ? starts[row - 1] : lastBefore;
            var next = row + 1 < starts.Length ? starts[row + 1] : firstAfter;
            var onLeft = CpgsAt(starts[row] - Interval.SiteLength, previous);
            var onRight = CpgsAt(starts[row] + Interval.SiteLength, next);
            adjacent[row] = (byte)(onLeft + onRight);
        }

        return adjacent;

        // Without a sequence, only a covered site is known to be a CpG.
        int CpgsAt(int start, int? nearestSite)
        {
            var isCpg = sequence is null ? nearestSite == start : sequence.IsCpg(start);
            return isCpg ? 1 : 0;
        }
    }
}
