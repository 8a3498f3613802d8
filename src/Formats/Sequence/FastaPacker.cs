using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>
/// FASTA cannot be entered in the middle when it is gzip, so one pass moves it into a <see cref="BaseStore"/>.
/// </summary>
internal sealed class FastaPacker : IDisposable
{
    private const int LongestName = 255;
    private const int BlockBytes = 1 << 16;

    // A genome masked with N packs as well as blank lines do, so it is the blanks that are limited, not the text.
    // A line of 50 bases has two at most.
    private const int FreeBlanks = 1_000_000;
    private const int BasesPerBlank = 16;

    private static readonly SearchValues<byte> Bases = SearchValues.Create("ACGTURYSWKMBDHVNXacgturyswkmbdhvnx-*"u8);

    private readonly string path;
    private readonly MemoryAllowance allowance;
    private readonly List<byte> title = [];
    private bool isInTitle;
    private long line = 1;
    private long blanksLeft;

    // Of the sequence that is being read.
    private long length;

    public FastaPacker(string path)
    {
        this.path = path;
        allowance = new MemoryAllowance(path, "sequence names");
        using (var file = InputFile.Open(path))
        {
            blanksLeft = FreeBlanks + file.Length;
        }

        using var text = InputFile.OpenText(path);
        var block = new byte[BlockBytes];
        for (var count = text.Read(block); count > 0; count = text.Read(block))
        {
            ReadOnlySpan<byte> rest = block.AsSpan(0, count);
            while (!rest.IsEmpty)
            {
                var taken = isInTitle ? ReadTitle(rest) : ReadBases(rest);
                rest = rest[taken..];
            }
        }

        EndSequence();
    }

    public BaseStore Store { get; } = new();

    /// <summary>In the file's order, with their places in the store.</summary>
    public List<(string Name, int Length, long Offset)> Sequences { get; } = [];

    public void Dispose() => Store.Dispose();

    /// <summary>Reads up to the line's end, and returns the number of bytes taken.</summary>
    private int ReadTitle(ReadOnlySpan<byte> text)
    {
        var end = text.IndexOfAny("\r\n"u8);
        var taken = end < 0 ? text.Length : end;
        title.AddRange(text[..Math.Min(taken, LongestName - title.Count)]);
        if (end >= 0)
        {
            var name = Encoding.Latin1.GetString([.. title]).Trim().Split(' ', '\t')[0];
            allowance.Keep(name);
            Sequences.Add((name, 0, Store.Position));
            title.Clear();
            isInTitle = false;
        }

        return taken;
    }

    /// <summary>Reads a run of bases and the byte that ends it, and returns the number of bytes taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadBases(ReadOnlySpan<byte> text)
    {
        var end = text.IndexOfAnyExcept(Bases);
        var bases = end < 0 ? text : text[..end];
        length += bases.Length;
        Store.Append(bases);
        if (end < 0)
        {
            return text.Length;
        }

        var letter = (char)text[end];
        if (letter == '>')
        {
            EndSequence();
            isInTitle = true;
        }
        else if (char.IsWhiteSpace(letter))
        {
            CountBlank(letter);
        }
        else
        {
            throw NotABase(letter);
        }

        return end + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountBlank(char letter)
    {
        line += letter == '\n' ? 1 : 0;
        blanksLeft--;
        if (blanksLeft + (length / BasesPerBlank) < 0)
        {
            throw MostlyBlank();
        }
    }

    private InputException NotABase(char letter) =>
        InputException.At(path, line, $"{Wording.Quote($"{letter}")} is not a base.");

    private InputException MostlyBlank() => InputException.At(
        path,
        line,
        $"the file unpacks to more than the limit of one space or line end for every {BasesPerBlank} bases. "
            + "If it is meant so, unpack it first.");

    private void EndSequence()
    {
        if (Sequences.Count == 0)
        {
            return;
        }

        var (name, _, offset) = Sequences[^1];
        if (length is 0 or > int.MaxValue)
        {
            throw InputException.In(
                path, $"{Wording.Quote(name)} has {length:N0} bases; a sequence needs 1 to {int.MaxValue:N0}.");
        }

        Sequences[^1] = (name, (int)length, offset);
        Store.EndSequence();
        blanksLeft += length / BasesPerBlank;
        length = 0;
    }
}
