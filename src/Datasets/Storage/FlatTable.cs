using System.Runtime.InteropServices;
using System.Text;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// A FlatBuffers table, in which Arrow describes its files. A field is known by its slot in the table's definition.
/// An offset that leads outside the bytes throws <see cref="ArgumentOutOfRangeException"/>.
/// </summary>
internal readonly struct FlatTable(byte[] bytes, int start)
{
    private const int SlotListHeaderBytes = 4;

    public static FlatTable RootOf(byte[] bytes) => new(bytes, BitConverter.ToInt32(bytes));

    public bool Has(int slot) => OffsetOf(slot) != 0;

    public T Number<T>(int slot)
        where T : unmanaged => Has(slot) ? At<T>(start + OffsetOf(slot)) : default;

    public string Text(int slot) => Encoding.UTF8.GetString(Structs<byte>(slot));

    public FlatTable Table(int slot) => new(bytes, Follow(start + OffsetOf(slot)));

    public ReadOnlySpan<T> Structs<T>(int slot)
        where T : unmanaged
    {
        if (!Has(slot))
        {
            return [];
        }

        var list = Follow(start + OffsetOf(slot));
        return MemoryMarshal.Cast<byte, T>(bytes.AsSpan(list + sizeof(int)))[..At<int>(list)];
    }

    public FlatTable[] Tables(int slot)
    {
        var tables = new FlatTable[Structs<int>(slot).Length];
        for (var index = 0; index < tables.Length; index++)
        {
            var firstEntry = Follow(start + OffsetOf(slot)) + sizeof(int);
            tables[index] = new FlatTable(bytes, Follow(firstEntry + (index * sizeof(int))));
        }

        return tables;
    }

    // 0 for a field that is left out.
    private int OffsetOf(int slot)
    {
        var slotList = start - At<int>(start);
        var entry = SlotListHeaderBytes + (slot * sizeof(ushort));
        return entry < At<ushort>(slotList) ? At<ushort>(slotList + entry) : 0;
    }

    private int Follow(int position) => position + At<int>(position);

    private T At<T>(int position)
        where T : unmanaged => MemoryMarshal.Read<T>(bytes.AsSpan(position));
}
