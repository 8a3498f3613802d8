using System.Buffers.Binary;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;
using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;
using Interval = PhyloEpi.Tracks.Regions.Interval;

namespace PhyloEpi.Tracks.Queries;

/// <summary>
/// Encodes rows of a shard as the sites of a <see cref="SitePage"/>, with no object in between. Each site ends in lists of
/// the same size, so these are first left blank and then filled column by column, as the store has them.
/// </summary>
internal sealed class SiteEncoder
{
    // By Estimate, from Lower on.
    private static readonly int[] PosteriorFields =
    [
        Posteriors.LowerFieldNumber, Posteriors.UpperFieldNumber,
        Posteriors.PUFieldNumber, Posteriors.PPFieldNumber, Posteriors.PMFieldNumber,
    ];

    private static readonly byte[] Letters = [.. States.Letters.Select(letter => (byte)letter[0])];

    private readonly Dataset dataset;
    private readonly int[] nodes;
    private readonly byte[] blankLists;
    private readonly int statesOffset;
    private readonly int levelsOffset;

    // By Estimate, for those that are wanted.
    private readonly List<int> estimateOffsets = [];

    public SiteEncoder(Dataset dataset, int[] nodes, bool withPosteriors)
    {
        (this.dataset, this.nodes) = (dataset, nodes);
        var listSize = nodes.Length * sizeof(float);
        using var lists = new WireWriter();
        statesOffset = lists.Room(Site.StatesFieldNumber, nodes.Length);
        levelsOffset = lists.Room(Site.LevelsFieldNumber, listSize);
        if (dataset.HasCountModel)
        {
            estimateOffsets.Add(lists.Room(Site.EstimatesFieldNumber, listSize));
        }

        if (withPosteriors)
        {
            var posteriors = lists.BeginMessage(Site.PosteriorsFieldNumber);
            Array.ForEach(PosteriorFields, field => estimateOffsets.Add(lists.Room(field, listSize)));
            lists.EndMessage(posteriors);
        }

        blankLists = lists.Written.ToArray();
    }

    /// <summary>With a gene name of any usual length.</summary>
    public int BytesPerSite => blankLists.Length + 100;

    public void Write(WireWriter page, Shard shard, SiteShard sites, ReadOnlySpan<int> rows)
    {
        using var estimates = dataset.HasCountModel ? dataset.OpenEstimates(shard) : null;
        PrefetchLists(sites, estimates, rows[0]..(rows[0] + rows.Length));
        var lists = WriteWithBlankLists(page, shard, sites, estimates, rows);
        for (var cell = 0; cell < nodes.Length; cell++)
        {
            FillStates(page.Written[(statesOffset + cell)..], lists, sites.States(nodes[cell]), rows);
            FillFloats(page.Written[(levelsOffset + (cell * sizeof(float)))..], lists, sites.Levels(nodes[cell]), rows);
            for (var estimate = 0; estimate < estimateOffsets.Count; estimate++)
            {
                var column = estimates!.Values(nodes[cell], (Estimate)estimate);
                FillFloats(page.Written[(estimateOffsets[estimate] + (cell * sizeof(float)))..], lists, column, rows);
            }
        }
    }

    private static void FillStates(Span<byte> page, int[] lists, ReadOnlySpan<MethylationState> column, ReadOnlySpan<int> rows)
    {
        for (var index = 0; index < lists.Length; index++)
        {
            page[lists[index]] = Letters[(int)column[rows[index]]];
        }
    }

    private static void FillFloats(Span<byte> page, int[] lists, ReadOnlySpan<float> column, ReadOnlySpan<int> rows)
    {
        for (var index = 0; index < lists.Length; index++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(page.Slice(lists[index], sizeof(float)), column[rows[index]]);
        }
    }

    private void PrefetchLists(SiteShard sites, EstimateShard? estimates, Range rows)
    {
        foreach (var node in nodes)
        {
            Prefetch.Soon(sites.States(node)[rows]);
            Prefetch.Soon(sites.Levels(node)[rows]);
            for (var estimate = 0; estimate < estimateOffsets.Count; estimate++)
            {
                Prefetch.Soon(estimates!.Values(node, (Estimate)estimate)[rows]);
            }
        }
    }

    // Returns where each site's lists begin.
    private int[] WriteWithBlankLists(
        WireWriter page, Shard shard, SiteShard sites, EstimateShard? estimates, ReadOnlySpan<int> rows)
    {
        using var context = dataset.OpenContext(shard);
        using var genes = dataset.Manifest.Has(InputRole.Genes) ? dataset.OpenGenes() : null;
        var (hasIslands, geneRow, gene) = (dataset.Manifest.Has(InputRole.Islands), -1, "");
        var starts = sites.Starts;
        var categories = sites.Categories;
        var rates = sites.Rates;
        var changeProbabilities = estimates is null ? [] : estimates.ChangeProbabilities;
        var adjacentCpgs = context.AdjacentCpgs;
        var lists = new int[rows.Length];
        for (var index = 0; index < rows.Length; index++)
        {
            var (row, site) = (rows[index], page.BeginMessage(SitePage.SitesFieldNumber));
            page.Text(Site.ChromFieldNumber, shard.Chromosome.Name);
            page.Integer(Site.StartFieldNumber, starts[row]);
            page.Integer(Site.EndFieldNumber, starts[row] + Interval.SiteLength);
            page.Text(Site.CategoryFieldNumber, RateCategories.Names[(int)categories[row]]);
            page.Float(Site.RateFieldNumber, rates[row]);
            page.Float(Site.PChangeFieldNumber, estimates is null ? float.NaN : changeProbabilities[row]);
            page.Integer(Site.AdjacentCpgsFieldNumber, adjacentCpgs[row]);
            if (hasIslands)
            {
                var island = page.BeginMessage(Site.IslandFieldNumber);
                page.Integer(Google.Protobuf.WellKnownTypes.BoolValue.ValueFieldNumber, context.InIsland[row] ? 1 : 0);
                page.EndMessage(island);
            }

            if (genes is not null)
            {
                if (context.Genes[row] != geneRow)
                {
                    geneRow = context.Genes[row];
                    gene = geneRow < 0 ? "" : genes[geneRow].Label;
                }

                page.Text(Site.PromoterFieldNumber, Promoters.Names[(int)context.Promoters[row]]);
                page.Text(Site.GeneFieldNumber, gene);
            }

            lists[index] = page.Length;
            page.Raw(blankLists);
            page.EndMessage(site);
        }

        return lists;
    }
}
