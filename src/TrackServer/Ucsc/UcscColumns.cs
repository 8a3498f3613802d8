using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;

namespace PhyloEpi.Tracks.TrackServer.Ucsc;

/// <summary>A track's columns, as UCSC describes them.</summary>
internal static class UcscColumns
{
    public static BedColumn[] OfBigWig { get; } =
    [
        new("uint", "start", "First base, 0-based"),
        new("uint", "end", "Base after the last"),
        new("float", "value", "Value"),
    ];

    // The colour is declared as a number and written as r,g,b.
    public static bool IsNumber(BedColumn column) =>
        column.Type is "uint" or "int" or "float" && column.Name != "reserved";

    public static void WriteTypes(Utf8JsonWriter json, Track track)
    {
        json.WriteStartArray("columnTypes");
        foreach (var column in track.Columns ?? OfBigWig)
        {
            json.WriteStartObject();
            json.WriteString("name", column.Name);
            json.WriteString("sqlType", column.Type);
            json.WriteString("jsonType", IsNumber(column) ? "number" : "string");
            json.WriteString("description", column.Description);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
