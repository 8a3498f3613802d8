using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.DenseRegions;

/// <summary>Calls the dense and dynamic regions, and points browsers at the strongest finding.</summary>
internal static class RegionStage
{
    private const int ViewMargin = 150;

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var part = run.Part(
            DatasetLayout.Regions.Part,
            dataset.PartName(DatasetLayout.SitesPart),
            dataset.PartName(DatasetLayout.ContextPart),
            run.Settings.Regions);
        var chromosomes = dataset.Genome.Chromosomes.Count;
        var called = run.Make(dataset, part, "Calling regions", chromosomes, () => Write(run, dataset, part));

        using var regions = called.OpenRegions();
        var dynamicRegions = regions.Count(region => region.IsDynamic);
        var view = (StrongestChange.Of(called)?.Locus ?? TopRegionOrFirstSite(called, regions)).Padded(ViewMargin);
        return called
            .WithTotals(totals => totals with { Regions = regions.Count, DynamicRegions = dynamicRegions })
            .With(manifest => manifest with { DefaultPosition = view.ToString() })
            .WithNotes(SkippedFilters(called.Manifest));
    }

    private static void Write(BuildRun run, Dataset dataset, Part part)
    {
        var byChromosome = run.Map(dataset.Genome.Chromosomes, chromosome =>
        {
            var found = RegionScan.Call(dataset, Locus.Whole(chromosome), run.Settings.Regions).ToList();
            run.Progress.Advance(1);
            return found;
        });
        var regions = byChromosome.SelectMany(found => found);
        part.Write(DatasetLayout.Regions.Name, stream => RegionTable.Write(stream, dataset.Genome, [.. regions]));
    }

    private static Locus TopRegionOrFirstSite(Dataset dataset, RegionTable regions)
    {
        if (regions.Count > 0)
        {
            return regions[regions.RowsByRank[0]].Locus;
        }

        var first = dataset.Shards[0];
        return new Locus(first.Chromosome, Interval.OfSite(first.Span.Start));
    }

    private static IEnumerable<string> SkippedFilters(Manifest manifest)
    {
        if (manifest.LongestRegion is not null)
        {
            yield return "The sites are regions, so the analyses that need single CpGs are left out: dense and dynamic "
                + "regions with their repeat and conservation filters, adjacent CpGs, and the profile of islands.";
            yield break;
        }

        if (manifest.Samples.All(sample => sample.Unit == SiteUnit.Probe))
        {
            yield return "Regions: an array measures few neighbouring CpGs, so it has few dense regions, and adjacent "
                + "CpGs are known only from --reference. The changes by branch need neither.";
        }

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
