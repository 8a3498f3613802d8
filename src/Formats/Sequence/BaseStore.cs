using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>Sequences as the words of a <see cref="CpgMap"/>, one after another in a temporary file.</summary>
internal sealed class BaseStore : IDisposable
{
    private const int WaitingWords = 1024;
    private const int BufferBytes = 1 << 16;
    private const byte LowerCaseBit = 0x20;

    private readonly FileStream file;
    private readonly byte[] waiting = new byte[WaitingWords * CpgMap.WordBases];
    private readonly ulong[] words = new ulong[2 * WaitingWords];
    private int waitingCount;

    public BaseStore()
    {
        var path = Path.GetTempFileName();
        file = new FileStream(
            path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, BufferBytes, FileOptions.DeleteOnClose);

        // Unlinked at once, so that a killed build leaves nothing behind.
        File.Delete(path);
    }

    /// <summary>Between two sequences, where the next will begin.</summary>
    public long Position => file.Position;

    public void Append(ReadOnlySpan<byte> bases)
    {
        while (!bases.IsEmpty)
        {
            var count = Math.Min(bases.Length, waiting.Length - waitingCount);
            bases[..count].CopyTo(waiting.AsSpan(waitingCount));
            bases = bases[count..];
            waitingCount += count;
            if (waitingCount == waiting.Length)
            {
                Pack(WaitingWords);
            }
        }
    }

    public void EndSequence()
    {
        var (wholeWords, inLastWord) = Math.DivRem(waitingCount, CpgMap.WordBases);
        waiting.AsSpan(waitingCount, CpgMap.WordBases - inLastWord).Clear();
        Pack(wholeWords + 1);
    }

    /// <summary>Any thread may call this, once the last sequence has ended.</summary>
    public ulong[] Read(long offset, int wordCount)
    {
        var read = new ulong[wordCount];
        lock (file)
        {
            file.Position = offset;
            file.ReadExactly(MemoryMarshal.AsBytes(read.AsSpan()));
        }

        return read;
    }

    public void Dispose() => file.Dispose();

    private static ulong BitsOf(Vector512<byte> bases, char letter) =>
        Vector512.Equals(bases, Vector512.Create((byte)letter)).ExtractMostSignificantBits();

    private void Pack(int count)
    {
        for (var word = 0; word < count; word++)
        {
            var bases = Vector512.Create<byte>(waiting.AsSpan(word * CpgMap.WordBases));
            var lowerCase = bases | Vector512.Create(LowerCaseBit);
            words[2 * word] = BitsOf(lowerCase, 'c');
            words[(2 * word) + 1] = BitsOf(lowerCase, 'g');
        }

        file.Write(MemoryMarshal.AsBytes(words.AsSpan(0, 2 * count)));
        waitingCount = 0;
    }
}
