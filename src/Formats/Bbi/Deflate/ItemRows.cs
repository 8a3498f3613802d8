using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Formats.Bbi.Deflate;

/// <summary>Where a bigBed item's parts begin in its block.</summary>
/// <param name="Position">Its first base.</param>
/// <param name="Start">The bytes of that. The chromosome's id goes with the tail before, as both repeat.</param>
/// <param name="Tab">The one before its thick end.</param>
internal readonly record struct ItemPlaces(
    int Block, int Position, int Start, int Text, int ThickStart, int Tab, int Tail);

/// <summary>
/// Says which earlier bytes each part of a bigBed item is likely to repeat. An item holds its position four times, and
/// so resembles itself, the item before it, and the last of its kind.
/// </summary>
internal sealed class ItemRows
{
    private const int Kinds = 1024;
    private const int Families = 8;
    private const int MostRowsOfItem = 4;

    // So near, two positions mostly differ in their last three digits only.
    private const int NearBases = 1000;

    private readonly ItemPlaces[] lastOfKind = new ItemPlaces[Kinds];
    private readonly ItemPlaces[] lastOfFamily = new ItemPlaces[Families];
    private ItemPlaces previous;
    private int previousKind;
    private Row[] rows = new Row[Kinds];
    private int count;

    /// <summary>The number of the block that is being filled, from 1.</summary>
    public int Block { get; private set; } = 1;

    public ReadOnlySpan<Row> Rows => rows.AsSpan(0, count);

    public void EndBlock()
    {
        count = 0;
        Block++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ItemPlaces item, BedKind kind)
    {
        if (count + MostRowsOfItem > rows.Length)
        {
            Array.Resize(ref rows, 2 * rows.Length);
        }

        ref var ofKind = ref lastOfKind[kind.Number & (Kinds - 1)];
        ref var ofFamily = ref lastOfFamily[kind.Family & (Families - 1)];
        var toThickStart = item.Tab - item.ThickStart + 1;
        if (previous.Block == Block)
        {
            ref var kin = ref IsInReach(ofKind, item) ? ref ofKind
                : ref IsInReach(ofFamily, item) ? ref ofFamily : ref previous;
            AddHead(item, kin, isLikePrevious: kind.Number == previousKind);
            rows[count++] = new Row(item.Tab, toThickStart, item.Tail - kin.Tail);
        }
        else
        {
            rows[count++] = new Row(item.Tab, toThickStart, toThickStart);
        }

        previous = ofKind = ofFamily = item;
        previousKind = kind.Number;
    }

    private static bool IsInReach(in ItemPlaces earlier, in ItemPlaces item) =>
        earlier.Block == item.Block && item.Tail - earlier.Start <= Token.FurthestCopy;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddHead(in ItemPlaces item, in ItemPlaces kin, bool isLikePrevious)
    {
        var toPrevious = item.Start - previous.Start;
        rows[count++] = new Row(item.Start, toPrevious, toPrevious);
        if (isLikePrevious && item.Position >> 8 == previous.Position >> 8)
        {
            return;
        }

        // The high bytes of the end are copied with the text if they are those of the kin, or else from the start.
        var endsHighBytes = item.Start + sizeof(int) + 1;
        var toKin = item.Text - kin.Text;
        if (item.Position >> 8 == kin.Position >> 8)
        {
            rows[count++] = new Row(endsHighBytes, toKin, toKin);
            return;
        }

        rows[count++] = new Row(endsHighBytes, sizeof(int), sizeof(int));
        var toDigits = item.Position - kin.Position < NearBases ? toKin : item.ThickStart - previous.ThickStart;
        rows[count++] = new Row(item.Text, toDigits, toKin);
    }
}
