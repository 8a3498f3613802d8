using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>The fields that several kinds of file share.</summary>
internal static class GenomicFields
{
    /// <summary>Reads a start and an end as a 0-based, half-open interval on the chromosome.</summary>
    /// <param name="firstBase">The number that the file gives to a chromosome's first base.</param>
    public static Interval ReadSpan(
        this RowReader rows, int startColumn, int endColumn, int firstBase, Chromosome chromosome, Genome genome)
    {
        var start = startColumn < rows.Count ? rows.Position(startColumn) : -1;
        var end = endColumn < rows.Count ? rows.Position(endColumn) : -1;
        if (start < firstBase)
        {
            throw rows.Expected(startColumn, $"a start of {firstBase} or more");
        }

        if (end < start)
        {
            throw rows.Expected(endColumn, $"an end of {start} or more");
        }

        if (end > chromosome.Length)
        {
            throw rows.Error(ChromosomeLookup.BeyondTheEnd(end, chromosome, genome));
        }

        return new Interval(start - firstBase, end);
    }

    /// <summary>A strand as a sign, as forward or reverse, or as the reference's base; else null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Strand? ParseStrand(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'+' or (byte)'F' or (byte)'f' or (byte)'C' or (byte)'c'] => Strand.Plus,
        [(byte)'-' or (byte)'R' or (byte)'r' or (byte)'G' or (byte)'g'] => Strand.Minus,
        [(byte)'.' or (byte)'*'] => Strand.Unknown,
        _ => null,
    };
}
