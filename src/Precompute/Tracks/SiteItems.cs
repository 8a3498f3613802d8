using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>The bigBeds that have an item for every site. Their text comes in few kinds, each made once.</summary>
internal static class SiteItems
{
    private const int RateDigits = 2;
    private const int MaxScore = BedText.MaxScore;

    public static void WriteCategories(Dataset dataset, Stream stream, BedSchema schema, double topRate)
    {
        using var writer = new BigBedWriter(stream, dataset.Genome, schema, dataset.Manifest.Totals.Sites);
        using var probes = dataset.OpenProbes();
        Dictionary<(int, float), BedKind> kinds = [];
        foreach (var shard in TrackWriting.ShardsInTrackOrder(dataset))
        {
            using var sites = dataset.OpenSites(shard);
            var rates = sites.Rates;
            var categories = sites.Categories;
            var starts = sites.Starts;
            var ends = dataset.SitesAreRegions ? sites.Ends : [];
            var ids = probes?.IdsAt(shard.Chromosome, starts);
            for (var row = 0; row < starts.Length; row++)
            {
                var rate = MathF.Round(rates[row], RateDigits);
                var key = ((int)categories[row], rate);
                if (!kinds.TryGetValue(key, out var kind))
                {
                    kinds[key] = kind = KindOf(kinds.Count, categories[row], rate, topRate, name: null);
                }

                if (ids?[row] is { Length: > 0 } own)
                {
                    kind = KindOf(kind.Number, categories[row], rate, topRate, own.Split(',')[0]);
                }

                writer.Add(shard.Chromosome, SpanOf(starts, ends, row), kind);
            }
        }

        writer.Finish();
    }

    public static void WriteStates(Dataset dataset, Stream stream, BedSchema schema, int node)
    {
        var count = States.Letters.Count;
        BedKind[] kinds =
        [
            .. Palette.ObservedStates.Select((colour, state) =>
                new BedKind(States.Letters[state], MaxScore, colour, "observed") { Number = state, Family = 0 }),
            .. Palette.ImputedStates.Select((colour, state) =>
                new BedKind(States.Letters[state], 0, colour, "imputed") { Number = count + state, Family = 1 }),
        ];
        using var writer = new BigBedWriter(stream, dataset.Genome, schema, dataset.Manifest.Totals.Sites);
        foreach (var shard in TrackWriting.ShardsInTrackOrder(dataset))
        {
            using var sites = dataset.OpenSites(shard);
            var states = sites.States(node);
            var levels = sites.Levels(node);
            var starts = sites.Starts;
            var ends = dataset.SitesAreRegions ? sites.Ends : [];
            for (var row = 0; row < starts.Length; row++)
            {
                var kind = kinds[(int)states[row] + (count * (float.IsNaN(levels[row]) ? 1 : 0))];
                writer.Add(shard.Chromosome, SpanOf(starts, ends, row), kind);
            }
        }

        writer.Finish();
    }

    private static Interval SpanOf(ReadOnlySpan<int> starts, ReadOnlySpan<int> ends, int row) =>
        ends.IsEmpty ? Interval.OfSite(starts[row]) : new Interval(starts[row], ends[row]);

    private static BedKind KindOf(int number, RateCategory category, float rate, double topRate, string? name)
    {
        var word = RateCategories.Names[(int)category];
        var score = (int)(MaxScore * Math.Min(1, rate / topRate));
        return new BedKind(name ?? word, score, Palette.Categories[(int)category], $"{word}\t{rate}")
        {
            Number = number,
            Family = (int)category,
        };
    }
}
