using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Queries.Viewer;

/// <summary>
/// A tile's values, as named columns of integers and of bytes. A level is in hundredths, which is all that is shown of
/// it. A row of several sites has their mean level and their commonest state, and neither intervals nor counts.
/// </summary>
internal sealed class TileColumns
{
    private const byte NoValue = 255;
    private const int MostCodes = 4;

    private readonly Dataset dataset;
    private readonly Tile tile;
    private readonly Dictionary<string, (double[] Sums, int[] Counts)> means = [];
    private readonly Dictionary<string, int[]> tallies = [];

    // Of the sites being read.
    private int sitesBefore;

    public TileColumns(Dataset dataset, Tiling tiling, Tile tile, bool withReads)
    {
        this.dataset = dataset;
        this.tile = tile;
        foreach (var (shard, rows, before) in tiling.Reads(tile.Chromosome, tile.FirstSite, tile.Sites))
        {
            Add(shard, rows, before, withReads);
        }

        Finish();
    }

    public Dictionary<string, int[]> Integers { get; } = [];

    public Dictionary<string, byte[]> Bytes { get; } = [];

    private bool IsExact => tile.SitesPerRow == 1;

    private void Add(Shard shard, Range rows, int before, bool withReads)
    {
        sitesBefore = before;
        AddSites(shard, rows);
        AddSamples(shard, rows, withReads && IsExact);
        if (dataset.HasCountModel)
        {
            AddEstimates(shard, rows);
        }
    }

    private void AddSites(Shard shard, Range rows)
    {
        using var sites = dataset.OpenSites(shard, rows);
        var siteStarts = sites.Starts;
        var ends = sites.Ends;
        var starts = IntegerColumn("gap");
        var lengths = IntegerColumn("length");
        var counts = IntegerColumn("sites");
        for (var site = 0; site < siteStarts.Length; site++)
        {
            var row = RowOf(site);
            starts[row] = counts[row]++ == 0 ? siteStarts[site] : starts[row];
            lengths[row] = Math.Max(lengths[row], ends[site] - starts[row]);
        }

        AddCodes("category", MemoryMarshal.AsBytes(sites.Categories));
        for (var node = 0; node < dataset.Tree.Count; node++)
        {
            AddCodes($"state{node}", MemoryMarshal.AsBytes(sites.States(node)));
            AddLevels($"level{node}", sites.Levels(node));
        }

        if (IsExact)
        {
            var rates = Array.ConvertAll(sites.Rates.ToArray(), rate => Hundredths(rate));
            rates.CopyTo(IntegerColumn("rate"), sitesBefore);
        }
    }

    private void AddSamples(Shard shard, Range rows, bool withReads)
    {
        using var calls = dataset.OpenCalls(shard, rows);
        var levels = new float[calls.Total(0).Length];
        foreach (var (number, sample) in dataset.Manifest.Samples.Index())
        {
            var methylated = calls.Methylated(number);
            var totals = calls.Total(number);
            for (var site = 0; site < levels.Length; site++)
            {
                levels[site] = totals[site] == 0 ? float.NaN : (float)methylated[site] / totals[site];
            }

            AddLevels($"sample{number}", levels);
            if (withReads && sample.HasCounts)
            {
                methylated.CopyTo(IntegerColumn($"methylated{number}").AsSpan(sitesBefore));
                totals.CopyTo(IntegerColumn($"total{number}").AsSpan(sitesBefore));
            }
        }
    }

    private void AddEstimates(Shard shard, Range rows)
    {
        using var estimates = dataset.OpenEstimates(shard, rows);
        AddLevels("pChange", estimates.ChangeProbabilities);
        for (var node = 0; node < dataset.Tree.Count; node++)
        {
            AddLevels($"estimate{node}", estimates.Values(node, Estimate.Level));
            if (IsExact)
            {
                AddLevels($"lower{node}", estimates.Values(node, Estimate.Lower));
                AddLevels($"upper{node}", estimates.Values(node, Estimate.Upper));
            }
        }
    }

    private void AddLevels(string name, ReadOnlySpan<float> levels)
    {
        if (IsExact)
        {
            var column = ByteColumn(name).AsSpan(sitesBefore);
            for (var site = 0; site < levels.Length; site++)
            {
                column[site] = float.IsNaN(levels[site]) ? NoValue : (byte)Hundredths(levels[site]);
            }

            return;
        }

        var (sums, counts) = Column(means, name, () => (new double[tile.Rows], new int[tile.Rows]));
        for (var site = 0; site < levels.Length; site++)
        {
            if (!float.IsNaN(levels[site]))
            {
                sums[RowOf(site)] += levels[site];
                counts[RowOf(site)]++;
            }
        }
    }

    private void AddCodes(string name, ReadOnlySpan<byte> codes)
    {
        var tally = Column(tallies, name, () => new int[tile.Rows * MostCodes]);
        for (var site = 0; site < codes.Length; site++)
        {
            tally[(RowOf(site) * MostCodes) + codes[site]]++;
        }
    }

    private void Finish()
    {
        foreach (var (name, (sums, counts)) in means)
        {
            Bytes[name] = [.. sums.Zip(counts, (sum, count) => count == 0 ? NoValue : (byte)Hundredths(sum / count))];
        }

        foreach (var (name, tally) in tallies)
        {
            var column = ByteColumn(name);
            for (var row = 0; row < column.Length; row++)
            {
                var ofRow = tally.AsSpan(row * MostCodes, MostCodes);
                column[row] = (byte)ofRow.IndexOf(Math.Max(Math.Max(ofRow[0], ofRow[1]), Math.Max(ofRow[2], ofRow[3])));
            }
        }

        // Distances from one start to the next compress better than the starts.
        var gaps = Integers["gap"];
        for (var row = gaps.Length - 1; row > 0; row--)
        {
            gaps[row] -= gaps[row - 1];
        }
    }

    private static int Hundredths(double value) => (int)((100 * value) + 0.5);

    private static T Column<T>(Dictionary<string, T> columns, string name, Func<T> create) =>
        columns.TryGetValue(name, out var column) ? column : columns[name] = create();

    private int[] IntegerColumn(string name) => Column(Integers, name, () => new int[tile.Rows]);

    private byte[] ByteColumn(string name) => Column(Bytes, name, () => new byte[tile.Rows]);

    private int RowOf(int site) => (sitesBefore + site) / tile.SitesPerRow;
}
