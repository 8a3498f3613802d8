using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>
/// FASTA cannot be entered in the middle when it is gzip, so one pass packs it into a temporary file, two bits a base.
/// </summary>
internal sealed class FastaFile : ReferenceSequence
{
    private readonly Lazy<Packer> packed;

    public FastaFile(string path)
        : base(path)
    {
        using var text = InputFile.OpenText(path);
        Span<byte> start = stackalloc byte[256];
        if (start[..text.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].TrimStart(" \r\n"u8) is not [(byte)'>', ..])
        {
            throw InputException.In(path, "this is neither 2bit nor FASTA, which starts with '>'.");
        }

        packed = new(() => new Packer(path));
    }

    private protected override IReadOnlyList<(string Name, int Length)> ReadSizes() => HasIndex
        ? [.. ChromSizes.Read(Path + ".fai", "").Chromosomes.Select(sequence => (sequence.Name, sequence.Length))]
        : [.. packed.Value.Sequences.Select(sequence => (sequence.Name, sequence.Length))];

    private protected override ulong[] ReadWords(Chromosome sequence)
    {
        var (name, length, offset) = packed.Value.Sequences.ElementAtOrDefault(sequence.Index);
        if (name != sequence.Name || length != sequence.Length)
        {
            throw InputException.In(Path, $"its .fai index is wrong about {sequence.Name}. Delete the index, or make it again.");
        }

        return packed.Value.Read(offset, CpgMap.WordsFor(length));
    }

    private protected override void Close()
    {
        if (packed.IsValueCreated)
        {
            packed.Value.Dispose();
        }
    }

    private sealed class Packer : IDisposable
    {
        private const int LongestName = 255;
        private static readonly SearchValues<byte> Bases = SearchValues.Create("ACGTURYSWKMBDHVNXacgturyswkmbdhvnx-*"u8);

        private readonly FileStream store = new(
            System.IO.Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16,
            FileOptions.DeleteOnClose);

        private readonly byte[] waiting = new byte[CpgMap.WordBases << 10];
        private readonly ulong[] words = new ulong[2 << 10];
        private readonly string path;
        private int waitingCount;
        private long length;

        public Packer(string path)
        {
            this.path = path;

            // Unlinked at once, so that a killed build leaves nothing behind.
            File.Delete(store.Name);
            using var text = InputFile.OpenText(path);
            var block = new byte[1 << 16];
            var (title, inTitle, line) = (new List<byte>(), false, 1L);
            while (text.Read(block) is > 0 and var count)
            {
                for (ReadOnlySpan<byte> rest = block.AsSpan(0, count); !rest.IsEmpty; rest = rest[1..])
                {
                    var end = inTitle ? rest.IndexOfAny("\r\n"u8) : rest.IndexOfAnyExcept(Bases);
                    var run = end < 0 ? rest : rest[..end];
                    if (inTitle)
                    {
                        title.AddRange(run[..Math.Min(run.Length, LongestName - title.Count)]);
                    }
                    else
                    {
                        Append(run);
                    }

                    if (end < 0)
                    {
                        break;
                    }

                    rest = rest[end..];
                    if (inTitle)
                    {
                        Sequences.Add((Encoding.Latin1.GetString([.. title]).Trim().Split(' ', '\t')[0], 0, store.Position));
                        title.Clear();
                    }
                    else if (rest[0] == '>')
                    {
                        EndSequence();
                    }
                    else if (!char.IsWhiteSpace((char)rest[0]))
                    {
                        throw InputException.At(path, line, $"{Wording.Quote($"{(char)rest[0]}")} is not a base.");
                    }

                    inTitle = rest[0] == '>';
                    line += rest[0] == '\n' ? 1 : 0;
                }
            }

            EndSequence();
            store.Flush();
        }

        public List<(string Name, int Length, long Offset)> Sequences { get; } = [];

        public ulong[] Read(long offset, int wordCount)
        {
            var read = new ulong[wordCount];
            lock (store)
            {
                store.Position = offset;
                store.ReadExactly(MemoryMarshal.AsBytes(read.AsSpan()));
            }

            return read;
        }

        public void Dispose() => store.Dispose();

        private void Append(ReadOnlySpan<byte> bases)
        {
            length += bases.Length;
            while (!bases.IsEmpty)
            {
                var count = Math.Min(bases.Length, waiting.Length - waitingCount);
                bases[..count].CopyTo(waiting.AsSpan(waitingCount));
                bases = bases[count..];
                waitingCount += count;
                if (waitingCount == waiting.Length)
                {
                    Pack(waiting.Length / CpgMap.WordBases);
                }
            }
        }

        private void EndSequence()
        {
            if (Sequences is [.., var (name, _, offset)])
            {
                Sequences[^1] = length is > 0 and <= int.MaxValue
                    ? (name, (int)length, offset)
                    : throw InputException.In(path, $"{Wording.Quote(name)} has {length:N0} bases; a sequence needs 1 to "
                        + $"{int.MaxValue:N0}.");
                waiting.AsSpan(waitingCount, CpgMap.WordBases - (waitingCount % CpgMap.WordBases)).Clear();
                Pack((waitingCount / CpgMap.WordBases) + 1);
                length = 0;
            }
        }

        private void Pack(int groups)
        {
            for (var group = 0; group < groups; group++)
            {
                var lowerCase = Vector512.Create<byte>(waiting.AsSpan(group * CpgMap.WordBases)) | Vector512.Create((byte)0x20);
                words[2 * group] = Vector512.Equals(lowerCase, Vector512.Create((byte)'c')).ExtractMostSignificantBits();
                words[(2 * group) + 1] = Vector512.Equals(lowerCase, Vector512.Create((byte)'g')).ExtractMostSignificantBits();
            }

            store.Write(MemoryMarshal.AsBytes(words.AsSpan(0, 2 * groups)));
            waitingCount = 0;
        }
    }
}
