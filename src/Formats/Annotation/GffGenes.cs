using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>
/// Gathers a GTF or GFF3 file's genes. If it has no gene rows it gathers transcripts, and if it has none of those either, the
/// span of each transcript's exons.
/// </summary>
internal sealed partial class GffGenes
{
    private const int TypeColumn = 2;
    private const int AttributesColumn = 8;

    private readonly List<Feature> features = [];
    private readonly Dictionary<(Chromosome, Strand, string), int> transcripts = [];
    private Rank best = Rank.Exon;

    private enum Rank
    {
        Other,
        Exon,
        Transcript,
        Gene,
    }

    public IReadOnlyList<Feature> Features => features;

    /// <summary>Whether the row stands for a whole chromosome, as Ensembl's and NCBI's files have.</summary>
    public static bool IsWholeSequence(RowReader rows) =>
        rows.Text(TypeColumn).ToLowerInvariant() is "chromosome" or "region" or "scaffold";

    public static string NameOf(RowReader rows) =>
        Attribute(rows, "gene_name", "gene", "gene_symbol", "Name", "gene_id", "transcript_id", "ID", "Parent");

    public void Add(RowReader rows, Locus locus, Strand strand)
    {
        var rank = RankOf(rows.Text(TypeColumn).ToLowerInvariant());
        if (rank < best)
        {
            return;
        }

        if (rank > best)
        {
            features.Clear();
            best = rank;
        }

        if (rank == Rank.Exon && Attribute(rows, "transcript_id", "Parent", "gene_id") is not "" and var id
            && !transcripts.TryAdd((locus.Chromosome, strand, id), features.Count))
        {
            var index = transcripts[(locus.Chromosome, strand, id)];
            var span = features[index].Locus.Span;
            span = new Interval(Math.Min(span.Start, locus.Span.Start), Math.Max(span.End, locus.Span.End));
            features[index] = features[index] with { Locus = locus with { Span = span } };
        }
        else
        {
            features.Add(new Feature(locus, NameOf(rows), strand));
        }
    }

    private static Rank RankOf(string type) =>
        type.EndsWith("gene", StringComparison.Ordinal) ? Rank.Gene
        : type.EndsWith("transcript", StringComparison.Ordinal) || type.EndsWith("rna", StringComparison.Ordinal) ? Rank.Transcript
        : type is "exon" or "cds" ? Rank.Exon
        : Rank.Other;

    private static string Attribute(RowReader rows, params string[] keys)
    {
        // Joined again, in case the file's separator also occurs between the attributes.
        var text = string.Join(' ', Enumerable.Range(AttributesColumn, Math.Max(0, rows.Count - AttributesColumn)).Select(rows.Text));
        var pairs = KeyAndValue().Matches(text);
        var pair = keys
            .SelectMany(key => pairs.Where(match => match.Groups["key"].ValueSpan.Equals(key, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault();
        var value = pair?.Groups["value"].Value.Trim() ?? "";
        return AnnotationFile.CleanName(pair?.Groups["equals"].Success == true ? Uri.UnescapeDataString(value) : value);
    }

    [GeneratedRegex("""\b(?<key>(?>\w+))(?:(?<equals>=)(?<value>[^;]+)| +"(?<value>[^"]+)"| +(?<value>[^;" ]+))""")]
    private static partial Regex KeyAndValue();
}
