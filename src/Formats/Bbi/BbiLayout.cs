namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>The fixed numbers of bigWig and bigBed, together called BBI.</summary>
internal static class BbiLayout
{
    public const uint BigWigMagic = 0x888FFC26;
    public const uint BigBedMagic = 0x8789F2EB;
    public const uint KeyTreeMagic = 0x78CA8C91;
    public const uint BlockTreeMagic = 0x2468ACE0;
    public const ushort Version = 4;
    public const int Reserved = 0;

    // Places in the header.
    public const int ChromosomeTreeOffsetAt = 8;
    public const int IndexOffsetAt = 24;
    public const int InflatedLimitAt = 52;

    public const int HeaderSize = 64;
    public const int ZoomHeaderSize = 24;
    public const int MaxZoomLevels = 10;
    public const int SummarySize = 40;
    public const int ExtensionHeaderSize = 64;
    public const int ExtraIndexSize = 20;
    public const int KeyTreeHeaderSize = 32;
    public const int BlockTreeHeaderSize = 48;
    public const int NodeHeaderSize = 4;
    public const int BlockLeafSize = 32;
    public const int BlockBranchSize = 24;
    public const int WigHeaderSize = 24;
}

internal enum WigBlockKind : byte
{
    BedGraph = 1,
    VariableStep = 2,
    FixedStep = 3,
}

/// <summary>
/// Where a block is stored and what it spans. A point is a chromosome id above a base, so points sort as numbers.
/// </summary>
internal readonly record struct BlockEntry(ulong FirstPoint, ulong EndPoint, long Offset, long Size)
{
    public static ulong Point(long chromosomeId, long position) => ((ulong)chromosomeId << 32) | (uint)position;
}
