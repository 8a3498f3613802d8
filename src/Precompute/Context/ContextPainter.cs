using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Context;

/// <summary>
/// Marks the sites of a shard that each feature overlaps. One base of the CpG is enough, as in bedtools.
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
    public SiteContexts Paint(Shard shard, int[] starts, CpgMap? sequence, IReadOnlyList<Shard> neighbours)
    {
        var locus = new Locus(shard.Chromosome, shard.Span);
        var contexts = new SiteContexts(
            AdjacentCpgs(shard, starts, sequence, neighbours),
            InIsland: new bool[starts.Length],
            Promoters: new Promoter[starts.Length],
            InRepeat: Array.ConvertAll(starts, IsInRepeat),
            Genes: Array.ConvertAll(starts, _ => NoGene),
            SiteConservation: null,
            GapConservation: null);
        foreach (var island in islands.Overlapping(locus))
        {
            Within(contexts.InIsland, island).Fill(true);
        }

        // The last coat shows: high over low, and the leftmost named gene over the others.
        foreach (var promoter in promoters.Overlapping(locus).OrderBy(KindOf))
        {
            Within(contexts.Promoters, promoter).Fill(KindOf(promoter));
        }

        foreach (var gene in genes.Overlapping(locus).Reverse().OrderBy(gene => gene.Name.Length > 0))
        {
            Within(contexts.Genes, gene).Fill(geneRows[gene]);
        }

        return contexts;

        bool IsInRepeat(int start) => repeats.Overlaps(locus with { Span = Interval.OfSite(start) });

        Span<T> Within<T>(T[] column, Feature feature)
        {
            var (first, end) = feature.Locus.Span.SitesOverlapping(starts);
            return column.AsSpan(first..end);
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
