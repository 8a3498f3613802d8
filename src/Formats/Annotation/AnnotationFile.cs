using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

public enum AnnotationKind
{
    Genes,
    Islands,
    Repeats,
}

/// <summary>Reads annotation as it is downloaded: BED, bigBed, GTF, GFF3, RepeatMasker output and UCSC's tables.</summary>
public static class AnnotationFile
{
    /// <summary>Streams the features in the file's order. Repeats get no names, since there are millions and none is shown.</summary>
    /// <param name="notes">Gets what was assumed or skipped, by the time the last feature has been read.</param>
    public static IEnumerable<Feature> Read(string path, Genome genome, AnnotationKind kind, ICollection<string> notes) =>
        InputFile.IsBbi(path) ? ReadBigBed(path, genome, notes) : ReadText(path, genome, kind, notes, headOnly: false);

    /// <summary>Throws for the faults that the start of the file shows.</summary>
    public static void CheckHead(string path, Genome genome, AnnotationKind kind) =>
        _ = InputFile.IsBbi(path)
            ? ReadBigBed(path, genome, []).Take(1).Count()
            : ReadText(path, genome, kind, [], headOnly: true).Count();

    internal static string CleanName(string name) =>
        name is "." or "NA" or "n/a" ? "" : Wording.WithoutControls(name);

    private static IEnumerable<Feature> ReadText(
        string path, Genome genome, AnnotationKind kind, ICollection<string> notes, bool headOnly)
    {
        var head = TextHead.Read(path);
        if (head.IsEmpty)
        {
            notes.Add($"{Path.GetFileName(path)}: the file has no rows, so there are no {kind.ToString().ToLowerInvariant()}.");
            yield break;
        }

        if (head.Rows.Count == 0)
        {
            throw InputException.In(path, "no features were found. Give BED, bigBed, GTF, GFF3 or a UCSC table, or "
                + "leave the option out.");
        }

        var layout = AnnotationLayout.Detect(path, head, notes);
        var isGff = layout == AnnotationLayout.Gff;
        var genes = isGff && kind == AnnotationKind.Genes ? new GffGenes() : null;
        var lookup = new ChromosomeLookup(genome);
        var (known, unknown) = (0L, 0L);
        using var rows = head.OpenRows(path);
        while (rows.Read() && !(headOnly && rows.Line > head.Rows[^1].Line) && !rows.Whole.StartsWith("##FASTA"u8))
        {
            if (rows.IsRemark || (rows.Line > head.Rows[0].Line && Numbers.Integer(rows[layout.Start]) < 0 && head.IsNotData(rows)))
            {
                continue;
            }

            if (lookup.Find(rows, layout.Chromosome) is not { } chromosome)
            {
                unknown += Numbers.Integer(rows[layout.End]) >= 0 ? 1 : throw rows.Expected(layout.End, "an end");
                continue;
            }

            known++;
            var locus = new Locus(chromosome, rows.ReadSpan(layout.Start, layout.End, layout.FirstBase, chromosome, genome));
            var strand = layout.Strand < 0 || kind == AnnotationKind.Islands ? Strand.Unknown : ReadStrand(rows, layout.Strand);
            if (genes is not null)
            {
                genes.Add(rows, locus, strand);
            }
            else if (!isGff || !GffGenes.IsWholeSequence(rows))
            {
                var name = kind == AnnotationKind.Repeats ? "" : isGff ? GffGenes.NameOf(rows) : ReadName(rows, layout);
                yield return new Feature(locus, name, strand);
            }
        }

        if (!headOnly && (unknown > known || genes?.Features.Count == 0))
        {
            throw InputException.In(path, unknown > known
                ? ChromosomeLookup.MostlyUnknown(lookup.Unknown, genome)
                : "no row has the type gene, transcript or exon.");
        }

        if (unknown > 0)
        {
            notes.Add($"{Path.GetFileName(path)}: skipped {unknown:N0} of {known + unknown:N0} rows, on sequences that "
                + $"{genome.Name} lacks.");
        }

        foreach (var gene in genes?.Features ?? [])
        {
            yield return gene;
        }
    }

    private static Strand ReadStrand(RowReader rows, int column) => rows[column] switch
    {
        [] or [(byte)'?'] => Strand.Unknown,
        [(byte)'1'] => Strand.Plus,
        [(byte)'-', (byte)'1'] => Strand.Minus,
        var text => GenomicFields.ParseStrand(text) ?? throw rows.Expected(column, "a strand"),
    };

    private static string ReadName(RowReader rows, AnnotationLayout layout)
    {
        var name = layout.Names.Select(column => CleanName(rows.Text(column))).FirstOrDefault(name => name != "", "");
        return InputFile.EncodingProblem(name) is { } problem ? throw rows.Error(problem) : name;
    }

    private static IEnumerable<Feature> ReadBigBed(string path, Genome genome, ICollection<string> notes)
    {
        using var input = BbiInput.Open(path, genome, bigWig: false);
        foreach (var (name, chromosome) in input.Chromosomes.Where(entry => entry.Match is not null))
        {
            foreach (var (span, columns) in input.Reader.Items(name, BbiInput.Everything))
            {
                if (span.End > chromosome!.Length)
                {
                    throw InputException.In(path, ChromosomeLookup.BeyondTheEnd(span.End, chromosome, genome));
                }

                // bigGenePred keeps the gene's symbol in its 18th column, after the transcript's status in the 14th.
                var row = new TextRow(0, columns.Split('\t'));
                var symbol = row[10] is "none" or "cmpl" or "incmpl" or "unk" && row[14] is not ("" or "none") ? row[14] : row[0];
                var strand = row[2] switch { "+" => Strand.Plus, "-" => Strand.Minus, _ => Strand.Unknown };
                yield return new Feature(new Locus(chromosome, span), CleanName(symbol), strand);
            }
        }

        if (input.Chromosomes.Count(entry => entry.Match is null) is > 0 and var unknown)
        {
            notes.Add($"{Path.GetFileName(path)}: skipped {unknown:N0} sequences that {genome.Name} lacks.");
        }
    }
}
