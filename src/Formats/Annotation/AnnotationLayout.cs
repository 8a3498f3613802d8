using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Which columns of an annotation file hold what. A column that it lacks is -1.</summary>
/// <param name="Names">The columns that may name a feature, the best first.</param>
/// <param name="FirstBase">The number that the file gives to a chromosome's first base.</param>
internal sealed record AnnotationLayout(
    int Chromosome, int Start, int End, int Strand, int[] Names, int FirstBase = 0)
{
    /// <summary>GTF and GFF3, whose names are among the attributes.</summary>
    public static readonly AnnotationLayout Gff = new(Chromosome: 0, Start: 3, End: 4, Strand: 6, [], FirstBase: 1);

    private static readonly string[] NameHeaders =
    [
        "genesymbol", "name2", "genename", "symbol", "hgncsymbol", "gene", "repname", "name", "geneid", "genestableid",
    ];

    public static AnnotationLayout Detect(string path, TextHead head, ICollection<string> notes)
    {
        // A vote, so that one damaged row is reported as that row and cannot change how the others are read.
        var byRows = head.Rows.Select(OfRow).OfType<AnnotationLayout>()
            .GroupBy(layout => (layout.Chromosome, layout.Start, layout.Strand))
            .MaxBy(alike => alike.Count())?.First();
        if (byRows != Gff && head.Header is { } header && OfHeader(header) is { } named)
        {
            if (named.FirstBase == 1 || Wording.Folded(header[named.Start]) == "start")
            {
                notes.Add($"{Path.GetFileName(path)}: the column {Wording.Quote(header[named.Start])} is taken to be "
                    + $"{named.FirstBase}-based.");
            }

            return named;
        }

        return byRows ?? throw InputException.At(path, head.Rows[0].Line, $"{head.Rows[0]} is not a row of BED, "
            + "GTF, GFF3, RepeatMasker output or a UCSC table (cpgIslandExt, rmsk, refGene, knownGene).");
    }

    private static AnnotationLayout? OfHeader(TextRow header)
    {
        var chromosome = TextHead.ChromosomeColumn(header);
        var start = header.Find("chromstart", "txstart", "genostart", "start", "genestartbp");
        var end = header.Find("chromend", "txend", "genoend", "end", "geneendbp", "stop");

        // GREAT's table of genes has only where each starts.
        if (start < 0 && end < 0 && header.Find("strand") >= 0)
        {
            start = end = header.Find("tss", "pos");
        }

        // Tables from Bioconductor and BioMart count from 1.
        var firstBase = header.Find("seqnames", "seqname", "genestartbp") >= 0 ? 1 : 0;
        int[] names = [.. NameHeaders.Select(name => header.Find(name)).Where(column => column >= 0)];
        var isComplete = chromosome >= 0 && start >= 0 && end >= 0;
        return isComplete ? new(chromosome, start, end, header.Find("strand"), names, firstBase) : null;
    }

    // The layouts with the most to go by come first. UCSC's tables come with or without a leading bin column.
    private static AnnotationLayout? OfRow(TextRow row) =>
        AsRmskTable(row, first: 1)
        ?? AsGenePred(row, first: 1)
        ?? AsRmskTable(row, first: 0)
        ?? AsGenePred(row, first: 0)
        ?? AsRepeatMaskerOutput(row)
        ?? AsGff(row)
        ?? AsBedAfterBin(row)
        ?? AsBed(row);

    // swScore milliDiv milliDel milliIns genoName genoStart genoEnd genoLeft strand repName
    private static AnnotationLayout? AsRmskTable(TextRow row, int first) =>
        AreWhole(row, first, first + 1, first + 5, first + 6) && IsStrand(row[first + 8])
            ? new(Chromosome: first + 4, Start: first + 5, End: first + 6, Strand: first + 8, Names: [first + 9])
            : null;

    // name chrom strand txStart txEnd; an extended one has name2, the gene's symbol, as the 12th of its 15 columns.
    private static AnnotationLayout? AsGenePred(TextRow row, int first)
    {
        if (!IsStrand(row[first + 2]) || !AreWhole(row, first + 3, first + 4))
        {
            return null;
        }

        var isExtended = row.Cells.Length >= first + 15;
        int[] names = isExtended ? [first + 11, first] : [first];

        // refFlat has the gene's name in the place of the bin.
        var isRefFlat = first == 1 && !AreWhole(row, 0);
        return new(
            Chromosome: first + 1, Start: first + 3, End: first + 4, Strand: first + 2, isRefFlat ? [0, 1] : names);
    }

    // score div. del. ins. sequence begin end (left) strand repeat
    private static AnnotationLayout? AsRepeatMaskerOutput(TextRow row) =>
        AreWhole(row, 0, 5, 6) && row[7].StartsWith('(')
            ? new(Chromosome: 4, Start: 5, End: 6, Strand: -1, Names: [9], FirstBase: 1)
            : null;

    // seqid source type start end score strand phase attributes
    private static AnnotationLayout? AsGff(TextRow row) =>
        !AreWhole(row, 2) && AreWhole(row, Gff.Start, Gff.End) && row.Cells.Length >= 8 ? Gff : null;

    // bin chrom start end name, as in cpgIslandExt
    private static AnnotationLayout? AsBedAfterBin(TextRow row)
    {
        // With a chromosome named by its number, only an island's name tells this from plain BED.
        var cannotBeBed = !AreWhole(row, 1) || row[4].StartsWith("CpG", StringComparison.OrdinalIgnoreCase);
        var strand = IsStrand(row[6]) ? 6 : -1;
        return AreWhole(row, 0, 2, 3) && cannotBeBed ? new(Chromosome: 1, Start: 2, End: 3, strand, Names: [4]) : null;
    }

    // chrom start end name score strand; one made from a GTF with awk often has no score.
    private static AnnotationLayout? AsBed(TextRow row)
    {
        var strandWithoutScore = IsStrand(row[4]) ? 4 : -1;
        var strand = IsStrand(row[5]) || (row[5] == "." && strandWithoutScore < 0) ? 5 : strandWithoutScore;
        return AreWhole(row, 1, 2) ? new(Chromosome: 0, Start: 1, End: 2, strand, Names: [3]) : null;
    }

    private static bool AreWhole(TextRow row, params int[] columns) =>
        columns.All(column => Numbers.Integer(row[column]) >= 0);

    private static bool IsStrand(string cell) => cell is "+" or "-";
}
