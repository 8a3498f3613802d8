using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Reads features from text in any <see cref="AnnotationLayout"/>. An instance makes one pass.</summary>
internal sealed class AnnotationText(
    string path, Genome genome, AnnotationKind kind, TextHead head, AnnotationLayout layout)
{
    private readonly ChromosomeLookup lookup = new(genome);
    private readonly MemoryAllowance allowance = new(path, "features");
    private readonly bool isGff = layout == AnnotationLayout.Gff;
    private long knownRows;
    private long unknownRows;

    public static IEnumerable<Feature> Read(
        string path, Genome genome, AnnotationKind kind, ICollection<string> notes, bool headOnly)
    {
        var head = TextHead.Read(path);
        if (head.IsEmpty)
        {
            var things = kind.ToString().ToLowerInvariant();
            notes.Add($"{Path.GetFileName(path)}: the file has no rows, so there are no {things}.");
            return [];
        }

        if (head.Rows.Count == 0)
        {
            throw InputException.In(
                path, "no features were found. Give BED, bigBed, GTF, GFF3 or a UCSC table, or leave the option out.");
        }

        var layout = AnnotationLayout.Detect(path, head, notes);
        return new AnnotationText(path, genome, kind, head, layout).Features(notes, headOnly);
    }

    private IEnumerable<Feature> Features(ICollection<string> notes, bool headOnly)
    {
        // Which rows of a GTF or GFF3 file are its genes is known only at its end.
        var genes = isGff && kind == AnnotationKind.Genes ? new GffGenes(allowance) : null;
        var lastLine = headOnly ? head.Rows[^1].Line : long.MaxValue;
        using var rows = head.OpenRows(path);
        while (rows.Read() && rows.Line <= lastLine && !rows.Whole.StartsWith("##FASTA"u8))
        {
            if (ReadLocus(rows) is not { } locus)
            {
                continue;
            }

            var strand = ReadStrand(rows);
            if (genes is not null)
            {
                genes.Add(rows, locus, strand);
            }
            else if (!isGff || !GffGenes.IsWholeSequence(rows))
            {
                var name = ReadName(rows);
                allowance.Keep(name);
                yield return new Feature(locus, name, strand);
            }
        }

        if (!headOnly)
        {
            Conclude(genes, notes);
        }

        foreach (var gene in genes?.Features ?? [])
        {
            yield return gene;
        }
    }

    private void Conclude(GffGenes? genes, ICollection<string> notes)
    {
        if (unknownRows > knownRows)
        {
            throw InputException.In(path, ChromosomeLookup.MostlyUnknown(lookup.Unknown, genome));
        }

        if (genes?.Features.Count == 0)
        {
            throw InputException.In(path, "no row has the type gene, transcript or exon.");
        }

        if (unknownRows > 0)
        {
            notes.Add($"{Path.GetFileName(path)}: skipped {unknownRows:N0} of {knownRows + unknownRows:N0} rows, "
                + $"on sequences that {genome.Name} lacks.");
        }
    }

    /// <summary>Null for a row that is no data, or is on a sequence that the genome lacks.</summary>
    private Locus? ReadLocus(RowReader rows)
    {
        if (rows.IsRemark || IsRepeatedHeader(rows))
        {
            return null;
        }

        if (lookup.Find(rows, layout.Chromosome) is { } chromosome)
        {
            knownRows++;
            var span = rows.ReadSpan(layout.Start, layout.End, layout.FirstBase, chromosome, genome);
            var isStartOnly = layout.Start == layout.End;
            return new Locus(chromosome, isStartOnly ? FirstBaseFrom(span.Start, rows, chromosome) : span);
        }

        if (Numbers.Integer(rows[layout.End]) < 0)
        {
            throw rows.Expected(layout.End, "an end");
        }

        unknownRows++;
        return null;
    }

    private Interval FirstBaseFrom(int geneStart, RowReader rows, Chromosome chromosome)
    {
        var start = Math.Clamp(ReadStrand(rows) == Strand.Minus ? geneStart - 1 : geneStart, 0, chromosome.Length - 1);
        return new Interval(start, start + 1);
    }

    private bool IsRepeatedHeader(RowReader rows)
    {
        var hasStart = layout.Start < rows.Count && rows.Integer(layout.Start) >= 0;
        return !hasStart && rows.Line > head.Rows[0].Line && head.IsNotData(rows);
    }

    private Strand ReadStrand(RowReader rows)
    {
        if (layout.Strand < 0 || kind is AnnotationKind.Islands or AnnotationKind.Features)
        {
            return Strand.Unknown;
        }

        return rows[layout.Strand] switch
        {
            [] or [(byte)'?'] => Strand.Unknown,
            [(byte)'1'] => Strand.Plus,
            [(byte)'-', (byte)'1'] => Strand.Minus,
            var text => GenomicFields.ParseStrand(text) ?? throw rows.Expected(layout.Strand, "a strand"),
        };
    }

    private string ReadName(RowReader rows)
    {
        if (kind == AnnotationKind.Repeats)
        {
            return "";
        }

        if (isGff)
        {
            return GffGenes.NameOf(rows);
        }

        foreach (var column in layout.Names)
        {
            var name = AnnotationFile.CleanName(rows.Text(column));
            if (name != "")
            {
                return InputFile.EncodingProblem(name) is { } problem ? throw rows.Error(problem) : name;
            }
        }

        return "";
    }
}
