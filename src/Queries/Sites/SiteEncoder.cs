using System.Buffers.Binary;
using Google.Protobuf.WellKnownTypes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Sites;

/// <summary>
/// Encodes stored rows as the sites of a <see cref="V1.SitePage"/>, with no object in between; docs/api.md says what
/// that saves. Each site ends in lists of the same size. These are first left blank, and then filled column by column,
/// as the store has them.
/// </summary>
internal sealed class SiteEncoder
{
    // With a gene name of any usual length.
    private const int BytesBeforeLists = 100;

    // Their part of the page stays in the processor's first cache while every column is written to it.
    private const int SitesFilledTogether = 128;

    // By Estimate, from Lower on.
    private static readonly int[] PosteriorFields =
    [
        V1.Posteriors.LowerFieldNumber, V1.Posteriors.UpperFieldNumber,
        V1.Posteriors.PUFieldNumber, V1.Posteriors.PPFieldNumber, V1.Posteriors.PMFieldNumber,
    ];

    private static readonly byte[] Letters = [.. States.Letters.Select(letter => (byte)letter[0])];

    private static readonly byte[][] Categories =
        [.. RateCategories.Names.Select(name => Encoded(V1.Site.CategoryFieldNumber, name))];

    private readonly Dataset dataset;
    private readonly int[] nodes;
    private readonly bool hasGenes;
    private readonly bool hasIslands;
    private readonly byte[] blankLists;
    private readonly int statesOffset;
    private readonly int levelsOffset;

    // By Estimate, for those that are wanted.
    private readonly List<int> estimateOffsets = [];

    public SiteEncoder(Dataset dataset, int[] nodes, bool withPosteriors)
    {
        this.dataset = dataset;
        this.nodes = nodes;
        hasGenes = dataset.Manifest.Has(InputRole.Genes);
        hasIslands = dataset.Manifest.Has(InputRole.Islands);

        var listSize = nodes.Length * sizeof(float);
        using var lists = new WireWriter();
        statesOffset = lists.Room(V1.Site.StatesFieldNumber, nodes.Length);
        levelsOffset = lists.Room(V1.Site.LevelsFieldNumber, listSize);
        if (dataset.HasCountModel)
        {
            estimateOffsets.Add(lists.Room(V1.Site.EstimatesFieldNumber, listSize));
        }

        if (withPosteriors)
        {
            var posteriors = lists.BeginMessage(V1.Site.PosteriorsFieldNumber);
            foreach (var field in PosteriorFields)
            {
                estimateOffsets.Add(lists.Room(field, listSize));
            }

            lists.EndMessage(posteriors);
        }

        blankLists = lists.Written.ToArray();
    }

    public int BytesPerSite => BytesBeforeLists + blankLists.Length;

    public void Write(WireWriter page, SiteBatch batch)
    {
        using var sites = dataset.OpenSites(batch.Shard, batch.Rows);
        using var estimates = dataset.HasCountModel ? dataset.OpenEstimates(batch.Shard, batch.Rows) : null;
        PrefetchLists(sites, estimates);
        var lists = WriteWithBlankLists(page, batch, sites, estimates);
        for (var first = 0; first < lists.Length; first += SitesFilledTogether)
        {
            var some = first..Math.Min(lists.Length, first + SitesFilledTogether);
            FillLists(page, lists.AsSpan(some), batch.Offsets[some], sites, estimates);
        }
    }

    private static byte[] Encoded(int field, string text)
    {
        using var writer = new WireWriter();
        writer.Text(field, text);
        return writer.Written.ToArray();
    }

    private void FillLists(
        WireWriter page, ReadOnlySpan<int> lists, ReadOnlySpan<int> rows, SiteShard sites, EstimateShard? estimates)
    {
        for (var cell = 0; cell < nodes.Length; cell++)
        {
            var placeInList = cell * sizeof(float);
            FillStates(page.Written[(statesOffset + cell)..], lists, sites.States(nodes[cell]), rows);
            FillFloats(page.Written[(levelsOffset + placeInList)..], lists, sites.Levels(nodes[cell]), rows);
            for (var estimate = 0; estimate < estimateOffsets.Count; estimate++)
            {
                var column = estimates!.Values(nodes[cell], (Estimate)estimate);
                FillFloats(page.Written[(estimateOffsets[estimate] + placeInList)..], lists, column, rows);
            }
        }
    }

    private static void FillStates(
        Span<byte> page, ReadOnlySpan<int> lists, ReadOnlySpan<MethylationState> column, ReadOnlySpan<int> rows)
    {
        for (var index = 0; index < lists.Length; index++)
        {
            page[lists[index]] = Letters[(int)column[rows[index]]];
        }
    }

    private static void FillFloats(
        Span<byte> page, ReadOnlySpan<int> lists, ReadOnlySpan<float> column, ReadOnlySpan<int> rows)
    {
        for (var index = 0; index < lists.Length; index++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(page.Slice(lists[index], sizeof(float)), column[rows[index]]);
        }
    }

    private void PrefetchLists(SiteShard sites, EstimateShard? estimates)
    {
        foreach (var node in nodes)
        {
            Prefetch.Soon(sites.States(node));
            Prefetch.Soon(sites.Levels(node));
            for (var estimate = 0; estimate < estimateOffsets.Count; estimate++)
            {
                Prefetch.Soon(estimates!.Values(node, (Estimate)estimate));
            }
        }
    }

    // Returns where each site's lists begin.
    private int[] WriteWithBlankLists(WireWriter page, SiteBatch batch, SiteShard sites, EstimateShard? estimates)
    {
        using var context = dataset.OpenContext(batch.Shard, batch.Rows);
        using var genes = hasGenes ? dataset.OpenGenes() : null;
        using var probes = dataset.OpenProbes();
        var starts = sites.Starts;
        var ends = dataset.SitesAreRegions ? sites.Ends : [];
        var probeIds = probes?.IdsAt(batch.Shard.Chromosome, starts);
        var categories = sites.Categories;
        var rates = sites.Rates;
        var changeProbabilities = estimates is null ? [] : estimates.ChangeProbabilities;
        var adjacentCpgs = context.AdjacentCpgs;
        var rows = batch.Offsets;
        var lists = new int[rows.Length];
        var chrom = Encoded(V1.Site.ChromFieldNumber, batch.Shard.Chromosome.Name);
        var geneRow = -1;
        var gene = "";
        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            var site = page.BeginMessage(V1.SitePage.SitesFieldNumber);
            page.Raw(chrom);
            page.Integer(V1.Site.StartFieldNumber, starts[row]);
            page.Integer(V1.Site.EndFieldNumber, ends.IsEmpty ? starts[row] + Interval.SiteLength : ends[row]);
            page.Raw(Categories[(int)categories[row]]);
            page.Float(V1.Site.RateFieldNumber, rates[row]);
            page.Float(V1.Site.PChangeFieldNumber, estimates is null ? float.NaN : changeProbabilities[row]);
            page.Integer(V1.Site.AdjacentCpgsFieldNumber, adjacentCpgs[row]);
            if (hasIslands)
            {
                var island = page.BeginMessage(V1.Site.IslandFieldNumber);
                page.Integer(BoolValue.ValueFieldNumber, context.InIsland[row] ? 1 : 0);
                page.EndMessage(island);
            }

            if (genes is not null)
            {
                // Neighbours mostly share their gene.
                if (context.Genes[row] != geneRow)
                {
                    geneRow = context.Genes[row];
                    gene = geneRow < 0 ? "" : genes[geneRow].Label;
                }

                page.Text(V1.Site.PromoterFieldNumber, Promoters.Names[(int)context.Promoters[row]]);
                page.Text(V1.Site.GeneFieldNumber, gene);
            }

            if (probeIds is not null)
            {
                page.Text(V1.Site.ProbeFieldNumber, probeIds[row]);
            }

            lists[index] = page.Length;
            page.Raw(blankLists);
            page.EndMessage(site);
        }

        return lists;
    }
}
