using System.Buffers;
using System.Text.Json;
using Google.Protobuf;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Queries.Text;

public enum TextFormat
{
    Tsv,
    Json,
    Bed,
    BedGraph,
}

internal sealed record TextColumn<TRow>(string Name, Action<LineWriter, TRow> Write);

/// <summary>How one kind of row is printed.</summary>
/// <param name="Columns">The first three are chrom, start and end.</param>
/// <param name="Name">A BED line's fourth column.</param>
/// <param name="Value">A bedGraph line's; a row without one is left out.</param>
internal sealed record TextTable<TRow>(IReadOnlyList<TextColumn<TRow>> Columns, Func<TRow, string> Name, Func<TRow, double> Value)
    where TRow : IMessage
{
    /// <summary>One piece of text for each page. A piece is valid until the next is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Print<TPage>(
        IEnumerable<TPage> pages, Func<TPage, IEnumerable<TRow>> rowsOf, TextFormat format)
        where TPage : IPage => format == TextFormat.Json ? Json(pages, rowsOf) : Lines(pages.Select(rowsOf), format);

    // All rows as one page of the JSON API.
    private static IEnumerable<ReadOnlyMemory<byte>> Json<TPage>(IEnumerable<TPage> pages, Func<TPage, IEnumerable<TRow>> rowsOf)
        where TPage : IPage
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        foreach (var page in pages)
        {
            if (json.CurrentDepth == 0)
            {
                json.WriteStartObject();
                json.WriteStartArray(page.Descriptor.Fields[1].JsonName);
            }

            foreach (var row in rowsOf(page))
            {
                MessageJson.Write(json, row);
            }

            var isLast = page.NextPageToken.Length == 0;
            if (isLast)
            {
                json.WriteEndArray();
                MessageJson.WriteFields(json, page, skip: 1);
                json.WriteEndObject();
            }

            json.Flush();
            buffer.Write(isLast ? "\n"u8 : []);
            yield return buffer.WrittenMemory;
            buffer.ResetWrittenCount();
        }
    }

    private IEnumerable<ReadOnlyMemory<byte>> Lines(IEnumerable<IEnumerable<TRow>> pages, TextFormat format)
    {
        var line = new LineWriter();
        var fields = Columns.Select(column => column.Write).ToArray();
        if (format == TextFormat.Tsv)
        {
            Columns.ToList().ForEach(column => line.Text(column.Name));
            line.EndLine();
        }
        else
        {
            Action<LineWriter, TRow> name = (line, row) => line.Text(Name(row)), value = (line, row) => line.Number(Value(row));
            fields = [.. fields[..3], format == TextFormat.Bed ? name : value];
        }

        foreach (var page in pages)
        {
            foreach (var row in format == TextFormat.BedGraph ? page.Where(row => !double.IsNaN(Value(row))) : page)
            {
                foreach (var write in fields)
                {
                    write(line, row);
                }

                line.EndLine();
            }

            yield return line.Drain();
        }
    }
}
