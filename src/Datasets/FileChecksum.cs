using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Win32.SafeHandles;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>Tells a whole file from a damaged one. As text it is the size, a space and the hash in hex.</summary>
/// <param name="XxHash">The 64-bit XXH3 of the content, as <c>xxhsum -H3</c> prints it.</param>
[JsonConverter(typeof(FileChecksumJson))]
public sealed record FileChecksum(long Bytes, ulong XxHash)
{
    private const int BufferSize = 1 << 18;

    public static FileChecksum Of(ReadOnlySpan<byte> content) => new(content.Length, XxHash3.HashToUInt64(content));

    public static FileChecksum OfFile(string path)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        return OfFile(file);
    }

    public static FileChecksum OfFile(SafeFileHandle file)
    {
        var hash = new XxHash3();
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        long bytes = 0;
        var read = RandomAccess.Read(file, buffer, bytes);
        while (read > 0)
        {
            hash.Append(buffer.AsSpan(0, read));
            bytes += read;
            read = RandomAccess.Read(file, buffer, bytes);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return new FileChecksum(bytes, hash.GetCurrentHashAsUInt64());
    }

    public static bool TryParse(string? text, [NotNullWhen(true)] out FileChecksum? checksum)
    {
        checksum = null;
        if (text?.Split(' ') is [var size, var hex]
            && long.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out var bytes)
            && ulong.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var hash))
        {
            checksum = new FileChecksum(bytes, hash);
        }

        return checksum is not null;
    }

    public override string ToString() => $"{Bytes} {XxHash:x16}";
}

/// <summary>One line for each file keeps a manifest with thousands of them small.</summary>
internal sealed class FileChecksumJson : JsonConverter<FileChecksum>
{
    public override bool HandleNull => true;

    public override FileChecksum Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        FileChecksum.TryParse(reader.GetString(), out var checksum)
            ? checksum
            : throw new JsonException("A checksum is a size, a space and a hash in hex.");

    public override void Write(Utf8JsonWriter writer, FileChecksum value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
