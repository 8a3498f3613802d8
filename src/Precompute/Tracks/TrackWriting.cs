using System.Text;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>A bigBed item. Its extra columns follow the colour.</summary>
internal sealed record BedRow(Locus Locus, string Name, double Score, string Colour, params object?[] ExtraColumns)
{
    public Strand Strand { get; init; }
}

/// <summary>The two ways in which a dataset's tables become track files.</summary>
internal static class TrackWriting
{
    public const int MaxScore = 1000;

    // UCSC's limit is 255 bytes, and a character takes up to four.
    private const int MaxTextCharacters = 63;

    /// <summary>A bigWig of one value for each site; NaN is left out.</summary>
    public static Action<Stream> SiteValues<TShard>(
        Dataset dataset, Func<Shard, TShard> open, Func<TShard, ReadOnlySpan<float>> values)
        where TShard : ShardFile => stream =>
        {
            using var writer = new BigWigWriter(stream, dataset.Genome, dataset.Manifest.Totals.Sites);
            foreach (var shard in dataset.Shards)
            {
                using var file = open(shard);
                writer.Add(shard.Chromosome, file.Starts, values(file));
            }

            writer.Finish();
        };

    /// <param name="rows">In genome order, each with a score from 0 to 1.</param>
    public static Action<Stream> Rows(Dataset dataset, BedSchema schema, int count, IEnumerable<BedRow> rows) => stream =>
    {
        using var writer = new BigBedWriter(stream, dataset.Genome, schema, count);
        foreach (var row in rows)
        {
            var span = row.Locus.Span;
            var (score, strand) = (Math.Round(MaxScore * row.Score), ".+-"[(int)row.Strand]);
            object?[] columns = [row.Name, score, strand, span.Start, span.End, row.Colour, .. row.ExtraColumns];
            writer.Add(row.Locus.Chromosome, span, Encoding.UTF8.GetBytes(string.Join('\t', columns.Select(Field))));
        }

        writer.Finish();
    };

    /// <summary>Browsers put fields into their pages unescaped, so users' names lose what could be read as markup.</summary>
    public static string Inert(string text) => string.Concat(text.Select(letter => letter switch
    {
        '<' => '(',
        '>' => ')',
        '"' or '&' or '\\' or '$' or '`' => '_',
        _ => char.IsControl(letter) ? ' ' : letter,
    }));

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
