namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Where a column lies in its file.</summary>
/// <param name="Width">The bytes of one value.</param>
/// <param name="Values">Of a column of texts, the offsets at which each begins and the last ends.</param>
/// <param name="Characters">Null but for texts.</param>
internal readonly record struct StoredColumn(
    string Name, int Width, BufferPlace Values, BufferPlace? Characters, ulong Checksum);

internal readonly record struct BufferPlace(long Start, long Bytes);
