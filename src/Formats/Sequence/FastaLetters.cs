using System.Buffers;
using System.Text;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>One pass over the letters of a FASTA file that <see cref="FastaPacker"/> has accepted.</summary>
internal sealed class FastaLetters(string path) : IDisposable
{
    private const int BlockBytes = 1 << 16;
    private const int LongestName = 255;

    private static readonly SearchValues<byte> NotLetters = SearchValues.Create("> \t\r\n\v\f"u8);

    private readonly Stream text = InputFile.OpenText(path);
    private readonly byte[] block = new byte[BlockBytes];
    private Memory<byte> unread;

    public IEnumerable<(Chromosome Chromosome, ReadOnlyMemory<byte> Letters)> Read(Genome genome)
    {
        var letters = new byte[genome.Chromosomes.Max(chromosome => chromosome.Length)];
        ReadUpToTitle([]);
        while (HasMore())
        {
            var chromosome = genome.Find(ReadName());
            if (ReadUpToTitle(letters) == chromosome?.Length)
            {
                yield return (chromosome, letters.AsMemory(0, chromosome.Length));
            }
        }
    }

    public void Dispose() => text.Dispose();

    private bool HasMore()
    {
        unread = unread.IsEmpty ? block.AsMemory(0, text.Read(block)) : unread;
        return !unread.IsEmpty;
    }

    private string ReadName()
    {
        List<byte> title = [];
        for (; HasMore() && unread.Span[0] is not ((byte)'\n' or (byte)'\r'); unread = unread[1..])
        {
            title.AddRange(unread.Span[..(title.Count <= LongestName ? 1 : 0)]);
        }

        return Encoding.Latin1.GetString([.. title])[1..].Trim().Split(' ', '\t')[0];
    }

    /// <summary>Keeps the letters that fit, and returns the number of all.</summary>
    private long ReadUpToTitle(Span<byte> letters)
    {
        long count = 0;
        while (HasMore() && unread.Span[0] != '>')
        {
            var end = unread.Span.IndexOfAny(NotLetters);
            var run = end < 0 ? unread.Span : unread.Span[..end];
            run.TryCopyTo(letters[(int)Math.Min(count, letters.Length)..]);
            count += run.Length;
            unread = unread[Math.Max(1, run.Length)..];
        }

        return count;
    }
}
