using System.Buffers;
using System.Text.Json;
using Google.Protobuf;
using PhyloEpi.Tracks.Queries.Requests;

namespace PhyloEpi.Tracks.Queries.Text;

internal sealed record TextColumn<TRow>(string Name, Action<LineWriter, TRow> Write);

/// <param name="Name">A BED line's fourth column.</param>
/// <param name="Value">A bedGraph line's; a row without one is left out.</param>
internal sealed record BedFields<TRow>(Func<TRow, string> Name, Func<TRow, double> Value);

/// <summary>How one kind of row is printed.</summary>
/// <param name="bed">Null unless the first columns are chrom, start and end.</param>
internal sealed class TextTable<TRow>(TextColumn<TRow>[] columns, BedFields<TRow>? bed)
    where TRow : IMessage
{
    private const int PlaceColumns = 3;

    /// <summary>One piece of text for each page. A piece is valid until the next is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Print(IEnumerable<V1.IPage<TRow>> pages, TextFormat format)
    {
        if (format == TextFormat.Json)
        {
            return Json(pages);
        }

        var rows = pages.Select(page => page.Rows.AsEnumerable());
        if (format == TextFormat.Tsv)
        {
            return Lines(rows, columns, withHeader: true);
        }

        var (nameOf, valueOf) = bed ?? throw Refusal.Malformed("These rows have no place. Ask for tsv or json.");
        if (format == TextFormat.Bed)
        {
            var name = new TextColumn<TRow>("name", (line, row) => line.Text(nameOf(row)));
            return Lines(rows, [.. columns[..PlaceColumns], name], withHeader: false);
        }

        var value = new TextColumn<TRow>("value", (line, row) => line.Number(valueOf(row)));
        return Lines(rows.Select(WithValues), [.. columns[..PlaceColumns], value], withHeader: false);

        IEnumerable<TRow> WithValues(IEnumerable<TRow> page) => page.Where(row => !double.IsNaN(valueOf(row)));
    }

    // All rows as one page of the JSON API.
    private static IEnumerable<ReadOnlyMemory<byte>> Json(IEnumerable<V1.IPage<TRow>> pages)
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

            foreach (var row in page.Rows)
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

    private static IEnumerable<ReadOnlyMemory<byte>> Lines(
        IEnumerable<IEnumerable<TRow>> pages, TextColumn<TRow>[] shown, bool withHeader)
    {
        var line = new LineWriter();
        if (withHeader)
        {
            foreach (var column in shown)
            {
                line.Text(column.Name);
            }

            line.EndLine();
        }

        foreach (var page in pages)
        {
            foreach (var row in page)
            {
                foreach (var column in shown)
                {
                    column.Write(line, row);
                }

                line.EndLine();
            }

            yield return line.Drain();
        }
    }
}
