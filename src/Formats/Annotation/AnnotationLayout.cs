using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>Which columns of an annotation file hold what. A column that it lacks is -1.</summary>
/// <param name="Names">The columns that may name a feature, the best first.</param>
/// <param name="FirstBase">The number that the file gives to a chromosome's first base.</param>
internal sealed record AnnotationLayout(int Chromosome, int Start, int End, int Strand, int[] Names, int FirstBase = 0)
{
    /// <summary>GTF and GFF3, whose names are among the attributes.</summary>
    public static readonly AnnotationLayout Gff = new(0, 3, 4, 6, [], FirstBase: 1);

    private static readonly string[] NameHeaders =
        ["genesymbol", "name2", "genename", "symbol", "hgncsymbol", "gene", "repname", "name", "geneid", "genestableid"];

    public static AnnotationLayout Detect(string path, TextHead head, ICollection<string> notes)
    {
        // A vote, so that one damaged row is reported as that row and cannot change how the others are read.
        var byRows = head.Rows.Select(OfRow).OfType<AnnotationLayout>()
            .GroupBy(layout => (layout.Chromosome, layout.Start, layout.Strand)).MaxBy(alike => alike.Count())?.First();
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

        // Tables from Bioconductor and BioMart count from 1.
        var firstBase = header.Find("seqnames", "seqname", "genestartbp") >= 0 ? 1 : 0;
        int[] names = [.. NameHeaders.Select(name => header.Find(name)).Where(column => column >= 0)];
        return chromosome < 0 || start < 0 || end < 0 ? null : new(chromosome, start, end, header.Find("strand"), names, firstBase);
    }

    private static AnnotationLayout? OfRow(TextRow row)
    {
        bool AreWhole(params int[] columns) => columns.All(column => Numbers.Integer(row[column]) >= 0);
        bool IsStrand(int column) => row[column] is "+" or "-";

        // UCSC's tables come with or without a leading bin column; refFlat has the gene's name in its place.
        for (var skip = 1; skip >= 0; skip--)
        {
            if (AreWhole(skip, skip + 1, skip + 5, skip + 6) && IsStrand(skip + 8))
            {
                return new(skip + 4, skip + 5, skip + 6, skip + 8, [skip + 9]);
            }

            if (IsStrand(skip + 2) && AreWhole(skip + 3, skip + 4))
            {
                int[] names = skip == 1 && !AreWhole(0) ? [0, 1] : row.Cells.Length >= skip + 15 ? [skip + 11, skip] : [skip];
                return new(skip + 1, skip + 3, skip + 4, skip + 2, names);
            }
        }

        return AreWhole(0, 5, 6) && row[7].StartsWith('(') ? new(4, 5, 6, -1, [9], FirstBase: 1)
            : !AreWhole(2) && AreWhole(3, 4) && row.Cells.Length >= 8 ? Gff
            : AreWhole(0, 2, 3) && (!AreWhole(1) || row[4].StartsWith("CpG", StringComparison.OrdinalIgnoreCase))
                ? new(1, 2, 3, IsStrand(6) ? 6 : -1, [4])
            : AreWhole(1, 2) ? new(0, 1, 2, row[5] is "+" or "-" or "." ? 5 : -1, [3])
            : null;
    }
}
