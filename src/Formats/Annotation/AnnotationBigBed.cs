using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Reads features from bigBed, and from its variant bigGenePred.</summary>
internal static class AnnotationBigBed
{
    // Counted from the column after the end.
    private const int NameColumn = 0;
    private const int StrandColumn = 2;
    private const int CodingStatusColumn = 10;
    private const int SymbolColumn = 14;

    public static IEnumerable<Feature> Read(string path, Genome genome, ICollection<string> notes)
    {
        using var input = BbiInput.Open(path, genome, bigWig: false);
        var allowance = new MemoryAllowance(path, "features");
        var unknownSequences = 0;
        foreach (var (sequence, chromosome) in input.Chromosomes)
        {
            if (chromosome is null)
            {
                unknownSequences++;
                continue;
            }

            foreach (var (span, columns) in input.Reader.Items(sequence, BbiInput.Everything))
            {
                if (span.End > chromosome.Length)
                {
                    throw InputException.In(path, ChromosomeLookup.BeyondTheEnd(span.End, chromosome, genome));
                }

                var row = new TextRow(0, columns.Split('\t'));
                var feature = new Feature(new Locus(chromosome, span), NameOf(row), StrandOf(row));
                allowance.Keep(feature.Name);
                yield return feature;
            }
        }

        if (unknownSequences > 0)
        {
            notes.Add($"{Path.GetFileName(path)}: skipped {unknownSequences:N0} sequences that {genome.Name} lacks.");
        }
    }

    private static string NameOf(TextRow row)
    {
        var isGenePred = row[CodingStatusColumn] is "none" or "cmpl" or "incmpl" or "unk";
        var hasSymbol = isGenePred && row[SymbolColumn] is not ("" or "none");
        return AnnotationFile.CleanName(row[hasSymbol ? SymbolColumn : NameColumn]);
    }

    private static Strand StrandOf(TextRow row) => row[StrandColumn] switch
    {
        "+" => Strand.Plus,
        "-" => Strand.Minus,
        _ => Strand.Unknown,
    };
}
