using System.Buffers;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Queries.Viewer;

/// <summary>
/// One file of the viewer's data: gzip of a line of JSON, and then of any columns. The line names the columns, and is
/// padded so that the little-endian integers are aligned. <c>web/src/viewer/data/pieces.ts</c> reads it.
/// </summary>
internal static class Piece
{
    /// <param name="fields">Each value is one that a message's field can have, or a list of such.</param>
    public static byte[] Of(Dictionary<string, object?> fields, TileColumns? columns = null)
    {
        var integers = columns?.Integers ?? [];
        var bytes = columns?.Bytes ?? [];
        fields["integers"] = integers.Keys.ToList();
        fields["bytes"] = bytes.Keys.ToList();

        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            gzip.Write(Line(fields));
            foreach (var column in integers.Values)
            {
                gzip.Write(MemoryMarshal.AsBytes(column.AsSpan()));
            }

            foreach (var column in bytes.Values)
            {
                gzip.Write(column);
            }
        }

        return packed.ToArray();
    }

    private static ReadOnlySpan<byte> Line(Dictionary<string, object?> fields)
    {
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            foreach (var (name, value) in fields)
            {
                json.WritePropertyName(name);
                MessageJson.WriteValue(json, value);
            }

            json.WriteEndObject();
        }

        line.Write("   \n"u8[(line.WrittenCount % sizeof(int))..]);
        return line.WrittenSpan;
    }
}
