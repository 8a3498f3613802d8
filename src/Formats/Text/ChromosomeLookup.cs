using System.Runtime.CompilerServices;
using System.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Finds the chromosome that a row names, without making a string of each row's name.</summary>
internal sealed class ChromosomeLookup(Genome genome)
{
    private const int LongestName = 255;
    private const int MostNamesKept = 1 << 20;

    private readonly Dictionary<string, Chromosome?> seen = new(StringComparer.Ordinal);
    private readonly byte[] lastName = new byte[LongestName];
    private int lastLength;
    private ulong lastWord;
    private Chromosome? last;

    /// <summary>The names that the genome lacks, in the order met.</summary>
    public IEnumerable<string> Unknown => seen.Where(entry => entry.Value is null).Select(entry => entry.Key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Chromosome? Find(RowReader rows, int column)
    {
        var word = column < rows.Count ? rows.Word(column) : 0;
        if (word == 0 || word != lastWord)
        {
            lastWord = word;
            last = Find(rows[column]);
        }

        return last;
    }

    public static string BeyondTheEnd(long position, Chromosome chromosome, Genome genome) =>
        $"position {position:N0} is beyond the end of {chromosome.Name}, which has {chromosome.Length:N0} bases in "
        + $"{genome.Name}. The file is probably for another assembly; check --genome.";

    public static string MostlyUnknown(IEnumerable<string> names, Genome genome)
    {
        var problem = $"most rows are on sequences that {genome.Name} does not have "
            + $"({Wording.List(names.Select(Wording.Quote))})";
        var accession = names.SelectMany(Accession.Find).FirstOrDefault(match => match.Assembly != genome.Name);
        return accession is null
            ? $"{problem}; its own are named like {Wording.Quote(genome.Chromosomes[0].Name)}. Check --genome, or "
                + "give --chrom-sizes."
            : $"{problem}. {accession.Name} is {accession.Chromosome} of the assembly {accession.Assembly}; check "
                + "--genome.";
    }

    private Chromosome? Find(ReadOnlySpan<byte> name)
    {
        if (!name.IsEmpty && name.SequenceEqual(lastName.AsSpan(0, lastLength)))
        {
            return last;
        }

        lastLength = Math.Min(name.Length, LongestName);
        name[..lastLength].CopyTo(lastName);
        Span<char> letters = stackalloc char[LongestName];
        letters = letters[..Encoding.UTF8.GetChars(name[..lastLength], letters)];
        if (!seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(letters, out var chromosome))
        {
            var text = letters.ToString();
            chromosome = genome.Find(text.Trim());
            if (seen.Count < MostNamesKept)
            {
                seen[text] = chromosome;
            }
        }

        return chromosome;
    }
}
