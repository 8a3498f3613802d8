using System.Globalization;
using Apache.Arrow;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// Where a column lies in its file. Arrow's own objects for it are many times larger, and a server holds thousands of files.
/// </summary>
/// <param name="Values">Of a column of texts, the offsets at which each begins and the last ends.</param>
/// <param name="Characters">Empty but for texts.</param>
internal readonly record struct StoredColumn(Range Values, Range Characters, ulong Checksum)
{
    /// <summary>Null if what the file says of the column makes no sense.</summary>
    public static StoredColumn? Locate(RecordBatch batch, int column, ReadOnlySpan<byte> file)
    {
        try
        {
            var data = batch.Column(column).Data;
            var (values, characters) = Column.BytesOf(data);
            var checksum = batch.Schema.FieldsList[column].Metadata?.GetValueOrDefault(Column.ChecksumKey);
            return data.Length == batch.Length && ulong.TryParse(checksum, NumberStyles.HexNumber, null, out var expected)
                ? new StoredColumn(PlaceOf(values.Span, file), PlaceOf(characters.Span, file), expected)
                : null;
        }
        catch (Exception error) when (error is ArgumentException or InvalidCastException or IndexOutOfRangeException)
        {
            return null;
        }
    }

    public bool IsIntactIn(ReadOnlySpan<byte> file) => Column.Checksum(file[Values], file[Characters]) == Checksum;

    private static Range PlaceOf(ReadOnlySpan<byte> part, ReadOnlySpan<byte> file) =>
        file.Overlaps(part, out var offset) ? offset..(offset + part.Length) : default;
}
