using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.DenseRegions;

/// <summary>Calls the dense and dynamic regions, and points browsers at the top one.</summary>
internal static class RegionStage
{
    private const int ViewMargin = 150;

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var rules = run.Settings.Regions;
        var part = run.Part(DatasetLayout.Regions.Part, dataset.PartName(DatasetLayout.SitesPart),
            dataset.PartName(DatasetLayout.ContextPart), rules);
        var called = run.Make(dataset, part, "Calling regions", dataset.Genome.Chromosomes.Count, () =>
        {
            var byChromosome = run.Map(dataset.Genome.Chromosomes, chromosome =>
            {
                var regions = RegionScan.Call(dataset, Locus.Whole(chromosome), rules).ToList();
                run.Progress.Advance(1);
                return regions;
            });
            part.Write(DatasetLayout.Regions.Name, stream =>
                RegionTable.Write(stream, dataset.Genome, [.. byChromosome.SelectMany(regions => regions)]));
        });

        using var table = called.OpenRegions();
        var first = called.Shards[0];
        var top = table.Count > 0 ? table[table.RowsByRank[0]].Locus : new Locus(first.Chromosome, Interval.OfSite(first.Span.Start));
        return called
            .WithTotals(totals => totals with { Regions = table.Count, DynamicRegions = table.Count(region => region.IsDynamic) })
            .With(manifest => manifest with { DefaultPosition = top.Padded(ViewMargin).ToString() })
            .WithNotes(SkippedFilters(called.Manifest));
    }

    private static IEnumerable<string> SkippedFilters(Manifest manifest)
    {
        if (!manifest.Has(InputRole.Repeats))
        {
            yield return "Regions: the repeat filter was skipped. Give --repeats to apply it.";
        }

        if (!manifest.Has(InputRole.Conservation))
        {
            yield return "Regions: the conservation filter was skipped. Give --conservation to apply it.";
        }
    }
}
