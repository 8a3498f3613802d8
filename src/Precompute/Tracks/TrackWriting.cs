using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>The two ways in which a dataset's tables become track files.</summary>
internal static class TrackWriting
{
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
        var order = TrackOrder.Of(dataset.Genome);
        return OrderedRows(dataset, schema, count, rows.OrderBy(row => order.IdOf(row.Locus.Chromosome)));
    }

    /// <summary>The same for rows that come in <see cref="TrackOrder"/>, and are never held.</summary>
    public static Action<Stream> OrderedRows(Dataset dataset, BedSchema schema, int count, IEnumerable<BedRow> rows)
    {
        return Write;

        void Write(Stream stream)
        {
            using var writer = new BigBedWriter(stream, dataset.Genome, schema, count);
            var text = new BedText();
            foreach (var row in rows)
            {
                writer.Add(row.Locus.Chromosome, row.Locus.Span, text.ColumnsOf(row));
            }

            writer.Finish();
        }
    }

    private static float[] Rounded(ReadOnlySpan<float> values)
    {
        var rounded = new float[values.Length];
        Rounding.ForTrack(values, rounded);
        return rounded;
    }
}
