using System.Text;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>A bigBed item. Its extra columns follow the colour.</summary>
internal sealed record BedRow(
    Locus Locus, string Name, double Score, string Colour, IReadOnlyList<object?> ExtraColumns,
    Strand Strand = Strand.Unknown);

/// <summary>The two ways in which a dataset's tables become track files.</summary>
internal static class TrackWriting
{
    public const int MaxScore = 1000;

    private const string StrandSigns = ".+-";

    // UCSC's limit is 255 bytes, and a character takes up to four.
    private const int MaxTextCharacters = 63;

    public static IEnumerable<Shard> ShardsInTrackOrder(Dataset dataset) =>
        TrackOrder.Of(dataset.Genome).Chromosomes.SelectMany(dataset.ShardsOf);

    /// <summary>A bigWig of one value for each site; NaN is left out.</summary>
    public static Action<Stream> SiteValues<TShard>(
        Dataset dataset, Func<Shard, TShard> open, Func<TShard, ReadOnlySpan<float>> values)
        where TShard : ShardFile
    {
        return dataset.SitesAreRegions ? WriteRegions : Write;

        void WriteRegions(Stream stream)
        {
            using var writer = new SpanWigWriter(stream, dataset.Genome, dataset.Manifest.Totals.Sites);
            foreach (var shards in ShardsInTrackOrder(dataset).GroupBy(shard => shard.Chromosome))
            {
                writer.Add(shards.Key, shards.SelectMany(RegionsOf));
            }

            writer.Finish();
        }

        IEnumerable<(Interval, float)> RegionsOf(Shard shard)
        {
            using var sites = dataset.OpenSites(shard);
            using var file = open(shard);
            var spans = sites.Starts.ToArray().Zip(sites.Ends.ToArray(), (start, end) => new Interval(start, end));
            return spans.Zip(Rounded(values(file)));
        }

        void Write(Stream stream)
        {
            using var writer = new BigWigWriter(stream, dataset.Genome, dataset.Manifest.Totals.Sites);
            var rounded = new float[dataset.Shards.Max(shard => shard.Sites)];
            foreach (var shard in ShardsInTrackOrder(dataset))
            {
                using var sites = dataset.OpenSites(shard);
                using var file = open(shard);
                Rounding.ForTrack(values(file), rounded);
                writer.Add(shard.Chromosome, sites.Starts, rounded);
            }

            writer.Finish();
        }
    }

    /// <summary>A bigBed of the rows, which are not read until it is written.</summary>
    /// <param name="rows">Ascending on each chromosome, each with a score from 0 to 1.</param>
    public static Action<Stream> Rows(Dataset dataset, BedSchema schema, int count, IEnumerable<BedRow> rows)
    {
        return Write;

        void Write(Stream stream)
        {
            var order = TrackOrder.Of(dataset.Genome);
            var items = rows.Select(row => (row.Locus, Columns: ColumnsOf(row)));
            using var writer = new BigBedWriter(stream, dataset.Genome, schema, count);
            foreach (var (locus, columns) in items.OrderBy(item => order.IdOf(item.Locus.Chromosome)))
            {
                writer.Add(locus.Chromosome, locus.Span, columns);
            }

            writer.Finish();
        }
    }

    /// <summary>
    /// Browsers put fields into their pages unescaped, so users' names lose what could be read as markup.
    /// </summary>
    public static string Inert(string text) => string.Concat(text.Select(letter => letter switch
    {
        '<' => '(',
        '>' => ')',
        '"' or '&' or '\\' or '$' or '`' => '_',
        _ => char.IsControl(letter) ? ' ' : letter,
    }));

    private static float[] Rounded(ReadOnlySpan<float> values)
    {
        var rounded = new float[values.Length];
        Rounding.ForTrack(values, rounded);
        return rounded;
    }

    private static byte[] ColumnsOf(BedRow row)
    {
        var span = row.Locus.Span;
        var score = Math.Round(MaxScore * row.Score);
        var strand = StrandSigns[(int)row.Strand];
        object?[] columns = [row.Name, score, strand, span.Start, span.End, row.Colour, .. row.ExtraColumns];
        return Encoding.UTF8.GetBytes(string.Join('\t', columns.Select(Field)));
    }

    private static string Field(object? value) => value switch
    {
        null or "" => ".",
        string text when Encoding.UTF8.GetByteCount(text) > byte.MaxValue =>
            Inert(string.Concat(text.EnumerateRunes().Take(MaxTextCharacters))),
        string text => Inert(text),
        double or float => $"{value:G5}",
        _ => $"{value}",
    };
}
