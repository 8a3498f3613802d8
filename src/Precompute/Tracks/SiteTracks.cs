using System.Text;
using System.Text.Unicode;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>The tracks of the paper's model: categories, rates, and each cell type's levels and states.</summary>
internal static class SiteTracks
{
    private static readonly BedSchema SiteSchema = new("cpgSites", "The rate category of one CpG",
    [
        new("string", "category", "Rate category"),
        new("float", "rate", "Posterior mean rate"),
    ]);

    private static readonly BedSchema StateSchema = new("cpgStates", "The state of one CpG in one cell type: u, p or m",
        [new("string", "source", "Observed or imputed")]);

    public static IEnumerable<TrackPlan> Of(Dataset dataset)
    {
        var models = dataset.Models;
        var topRate = models.ByChromosome.Values.Append(models.Genome).Max(fit => fit.Parameters.Rates()[^1]);

        // Whole, because igv.js reads limits as integers; and above the data, because UCSC's filter leaves out its upper end.
        var rateLimit = (int)topRate + 1;
        yield return new TrackPlan(TrackKind.Sites, "CpG sites", "CpG sites by rate category", stream =>
            WriteSites(dataset, stream, topRate))
        {
            Schema = SiteSchema,
            Settings =
            {
                ["visibility"] = "dense",
                ["filterValues.category"] = string.Join(',', RateCategories.Names),
                ["filterType.category"] = "multipleListOr",
                ["filter.rate"] = $"0:{rateLimit}",
                ["filterByRange.rate"] = "on",
                ["filterLimits.rate"] = $"0:{rateLimit}",
                ["filterLabel.rate"] = "Posterior mean rate",
                ["mouseOver"] = "${category}, rate ${rate}",
            },
        };
        yield return new TrackPlan(
            TrackKind.Rate, "CpG rate", "Posterior mean rate of methylation change",
            TrackWriting.SiteValues(dataset, dataset.OpenSites, sites => sites.Rates))
        {
            Settings =
            {
                ["visibility"] = "full",
                ["viewLimits"] = $"0:{rateLimit}",
                ["color"] = Palette.Vermilion,
                ["maxHeightPixels"] = "128:48:16",
            },
        };
        foreach (var (node, name) in dataset.Tree.Names.Index())
        {
            if (IsObserved(dataset, node))
            {
                var write = TrackWriting.SiteValues(dataset, dataset.OpenSites, sites => sites.Levels(node));
                yield return new TrackPlan(TrackKind.Level, "level", $"Observed methylation level in {name}", write)
                {
                    Node = node,
                    Settings = { ["viewLimits"] = "0:1", ["color"] = Palette.Slate },
                };
            }

            yield return new TrackPlan(TrackKind.State, "state", $"State (pale if imputed) in {name}", stream =>
                WriteStates(dataset, stream, node))
            {
                Node = node,
                Schema = StateSchema,
                Settings =
                {
                    ["mouseOver"] = "${name}, ${source}",
                    ["filterValues.source"] = "observed,imputed",
                    ["filterType.source"] = "multipleListOr",
                },
            };
        }
    }

    private static bool IsObserved(Dataset dataset, int node) =>
        dataset.Manifest.Samples.Any(sample => sample.Node == node) && dataset.Shards.Any(shard =>
        {
            using var sites = dataset.OpenSites(shard);
            return sites.Levels(node).ContainsAnyExcept(float.NaN);
        });

    private static void WriteSites(Dataset dataset, Stream stream, double topRate)
    {
        using var writer = new BigBedWriter(stream, dataset.Genome, SiteSchema, dataset.Manifest.Totals.Sites);
        Span<byte> columns = stackalloc byte[128];
        foreach (var shard in TrackWriting.ShardsInTrackOrder(dataset))
        {
            using var sites = dataset.OpenSites(shard);
            var categories = sites.Categories;
            var rates = sites.Rates;
            var starts = sites.Starts;
            for (var row = 0; row < starts.Length; row++)
            {
                var (site, category) = (Interval.OfSite(starts[row]), (int)categories[row]);
                var (name, score) = (RateCategories.Names[category], (int)(TrackWriting.MaxScore * Math.Min(1, rates[row] / topRate)));
                Utf8.TryWrite(
                    columns,
                    $"{name}\t{score}\t.\t{site.Start}\t{site.End}\t{Palette.Categories[category]}\t{name}\t{rates[row]:G6}",
                    out var length);
                writer.Add(shard.Chromosome, site, columns[..length]);
            }
        }

        writer.Finish();
    }

    private static void WriteStates(Dataset dataset, Stream stream, int node)
    {
        // BED allows 0 for "no thick part". That leaves six distinct rows, which halves the file and the time.
        var observed = Rows(Palette.ObservedStates, TrackWriting.MaxScore, "observed");
        var imputed = Rows(Palette.ImputedStates, 0, "imputed");
        using var writer = new BigBedWriter(stream, dataset.Genome, StateSchema, dataset.Manifest.Totals.Sites);
        foreach (var shard in TrackWriting.ShardsInTrackOrder(dataset))
        {
            using var sites = dataset.OpenSites(shard);
            var states = sites.States(node);
            var levels = sites.Levels(node);
            var starts = sites.Starts;
            for (var row = 0; row < starts.Length; row++)
            {
                var byState = float.IsNaN(levels[row]) ? imputed : observed;
                writer.Add(shard.Chromosome, Interval.OfSite(starts[row]), byState[(int)states[row]]);
            }
        }

        writer.Finish();

        static byte[][] Rows(string[] colours, int score, string source) =>
            [.. States.Letters.Zip(colours, (letter, colour) =>
                Encoding.UTF8.GetBytes($"{letter}\t{score}\t.\t0\t0\t{colour}\t{source}"))];
    }
}
