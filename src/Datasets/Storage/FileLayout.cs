using System.Globalization;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Datasets.Integrity;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// What an Arrow file says of its columns. The Arrow library tells this only once it holds the whole file in memory.
/// The slots are those of Arrow's File.fbs, Schema.fbs and Message.fbs.
/// </summary>
/// <param name="Stamp">The file's size and date when it was read.</param>
internal sealed record FileLayout(FileStamp Stamp, int Rows, bool IsCompressed, StoredColumn[] Columns)
{
    private const int FooterSchema = 1;
    private const int FooterBatches = 3;
    private const int SchemaFields = 1;
    private const int FieldName = 0;
    private const int FieldKind = 2;
    private const int FieldType = 3;
    private const int FieldDictionary = 4;
    private const int FieldMetadata = 6;
    private const int MetadataKey = 0;
    private const int MetadataValue = 1;
    private const int DictionaryCodeType = 1;
    private const int IntegerBits = 0;
    private const int FloatPrecision = 0;
    private const int MessageHeader = 2;
    private const int BatchRows = 0;
    private const int BatchBuffers = 2;
    private const int BatchCompression = 3;

    // No table of ours shrinks further than to a byte for so many rows.
    private const int MostRowsInByte = 128;

    // A marker and a length come before each message.
    private const int MessagePrefixBytes = 8;

    private enum Kind : byte
    {
        Integer = 2,
        Float = 3,
        Text = 5,
    }

    public static ReadOnlySpan<byte> Magic => "ARROW1"u8;

    /// <exception cref="InvalidDataException">It is not a whole Arrow file of ours.</exception>
    public static FileLayout Read(SafeFileHandle file, FileStamp stamp)
    {
        try
        {
            var footer = ReadFooter(file, stamp.Length);
            var place = footer.Structs<BatchPlace>(FooterBatches)[0];
            var message = ReadPart(
                file, place.Start + MessagePrefixBytes, place.HeaderBytes - MessagePrefixBytes, stamp.Length);
            var batch = FlatTable.RootOf(message).Table(MessageHeader);
            var fields = footer.Table(FooterSchema).Tables(SchemaFields);
            var columns = Locate(fields, batch.Structs<BufferPlace>(BatchBuffers), place.Start + place.HeaderBytes);
            var rows = checked((int)batch.Number<long>(BatchRows));

            // No column of a file without rows is ever read, so its checksum must be looked at here.
            var isPlausible = rows == 0
                ? columns[0].Checksum == Column.Checksum([], [])
                : rows > 0 && rows / MostRowsInByte < stamp.Length;
            return isPlausible
                ? new FileLayout(stamp, rows, batch.Has(BatchCompression), columns)
                : throw new InvalidDataException();
        }
        catch (Exception error) when (
            error is ArgumentException or IndexOutOfRangeException or FormatException or OverflowException)
        {
            throw new InvalidDataException();
        }
    }

    // The file ends in the footer, its size and the magic.
    private static FlatTable ReadFooter(SafeFileHandle file, long length)
    {
        var endingStart = length - sizeof(int) - Magic.Length;
        var ending = ReadPart(file, endingStart, sizeof(int) + Magic.Length, length);
        var size = ending.AsSpan().EndsWith(Magic) ? BitConverter.ToInt32(ending) : throw new InvalidDataException();
        return FlatTable.RootOf(ReadPart(file, endingStart - size, size, length));
    }

    private static byte[] ReadPart(SafeFileHandle file, long start, int size, long length)
    {
        var bytes = start >= 0 && size >= 0 && size <= length ? new byte[size] : throw new InvalidDataException();
        return RandomAccess.Read(file, bytes, start) == size ? bytes : throw new InvalidDataException();
    }

    // Each column has a buffer for its missing values, which we leave empty, then its values, then any characters.
    private static StoredColumn[] Locate(FlatTable[] fields, ReadOnlySpan<BufferPlace> buffers, long body)
    {
        var columns = new StoredColumn[fields.Length];
        for (var index = 0; index < fields.Length; index++)
        {
            var field = fields[index];
            var isText = field.Number<Kind>(FieldKind) == Kind.Text && !field.Has(FieldDictionary);
            var values = buffers[1] with { Start = body + buffers[1].Start };
            BufferPlace? characters = isText ? buffers[2] with { Start = body + buffers[2].Start } : null;
            columns[index] = new(field.Text(FieldName), WidthOf(field), values, characters, ChecksumOf(field));
            buffers = buffers[(isText ? 3 : 2)..];
        }

        return columns;
    }

    private static int WidthOf(FlatTable field)
    {
        const int BitsInByte = 8;
        const int HalfPrecisionBytes = 2;
        var width = field.Number<Kind>(FieldKind) switch
        {
            _ when field.Has(FieldDictionary) =>
                field.Table(FieldDictionary).Table(DictionaryCodeType).Number<int>(IntegerBits) / BitsInByte,
            Kind.Integer => field.Table(FieldType).Number<int>(IntegerBits) / BitsInByte,
            Kind.Float => HalfPrecisionBytes << field.Table(FieldType).Number<short>(FloatPrecision),
            Kind.Text => sizeof(int),
            _ => 0,
        };
        return width is >= 1 and <= sizeof(double) ? width : throw new InvalidDataException();
    }

    private static ulong ChecksumOf(FlatTable field)
    {
        foreach (var entry in field.Tables(FieldMetadata))
        {
            if (entry.Text(MetadataKey) == Column.ChecksumKey)
            {
                return ulong.Parse(entry.Text(MetadataValue), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            }
        }

        throw new InvalidDataException();
    }

    private readonly record struct BatchPlace(long Start, int HeaderBytes, long BodyBytes);
}
