using System.Buffers;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>A shard's rows of one table of sites, on their way into a file.</summary>
public sealed class ShardRows
{
    private readonly Chromosome chromosome;
    private readonly Column[] columns;

    internal ShardRows(Chromosome chromosome, int[] starts, IEnumerable<Column> columns)
    {
        this.chromosome = chromosome;
        this.columns = [Column.Of("start", starts), .. columns];
    }

    private int Count => columns[0].Rows;

    /// <param name="shards">All that share the file. There may be thousands, so only their values are held.</param>
    public static void Write(Stream stream, IEnumerable<ShardRows> shards)
    {
        using var rest = shards.GetEnumerator();
        var first = rest.MoveNext() ? rest.Current : throw new ArgumentException("A file needs a shard.");
        if (!rest.MoveNext())
        {
            var chrom = Column.Labelled("chrom", new byte[first.Count], [first.chromosome.Name]);
            Column.Write(stream, [chrom, .. first.columns]);
            return;
        }

        var joined = new Joined(first);
        do
        {
            joined.Add(rest.Current);
        }
        while (rest.MoveNext());

        Column.Write(stream, joined.Columns());
    }

    private sealed class Joined
    {
        private readonly Column[] model;
        private readonly ArrayBufferWriter<byte>[] values;
        private readonly List<string> names = [];
        private readonly List<int> codes = [];

        public Joined(ShardRows first)
        {
            model = first.columns;
            values = Array.ConvertAll(model, _ => new ArrayBufferWriter<byte>());
            Add(first);
        }

        public void Add(ShardRows shard)
        {
            codes.AddRange(Enumerable.Repeat(names.Count, shard.Count));
            names.Add(shard.chromosome.Name);
            for (var column = 0; column < values.Length; column++)
            {
                values[column].Write(shard.columns[column].Values.Span);
            }
        }

        public Column[] Columns() =>
        [
            Column.Labelled("chrom", codes.ToArray(), names),
            .. model.Zip(values, (column, all) => column with { Rows = codes.Count, Values = all.WrittenMemory }),
        ];
    }
}
