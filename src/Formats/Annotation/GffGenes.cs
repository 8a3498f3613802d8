using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>
/// Gathers a GTF or GFF3 file's genes. If it has no gene rows it gathers transcripts, and if it has none of those
/// either, the span of each transcript's exons.
/// </summary>
internal sealed class GffGenes(MemoryAllowance allowance)
{
    private const int TypeColumn = 2;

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
        GffAttributes.First(
            rows, "gene_name", "gene", "gene_symbol", "Name", "gene_id", "transcript_id", "ID", "Parent");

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

        var transcript = rank == Rank.Exon ? GffAttributes.First(rows, "transcript_id", "Parent", "gene_id") : "";
        if (transcript != "")
        {
            var key = (locus.Chromosome, strand, transcript);
            if (transcripts.TryGetValue(key, out var index))
            {
                features[index] = Stretched(features[index], locus.Span);
                return;
            }

            allowance.Keep(transcript);
            transcripts.Add(key, features.Count);
        }

        var name = NameOf(rows);
        allowance.Keep(name);
        features.Add(new Feature(locus, name, strand));
    }

    private static Feature Stretched(Feature transcript, Interval exon)
    {
        var before = transcript.Locus.Span;
        var span = new Interval(Math.Min(before.Start, exon.Start), Math.Max(before.End, exon.End));
        return transcript with { Locus = transcript.Locus with { Span = span } };
    }

    private static Rank RankOf(string type) => type switch
    {
        _ when type.EndsWith("gene", StringComparison.Ordinal) => Rank.Gene,
        _ when type.EndsWith("transcript", StringComparison.Ordinal) => Rank.Transcript,
        _ when type.EndsWith("rna", StringComparison.Ordinal) => Rank.Transcript,
        "exon" or "cds" => Rank.Exon,
        _ => Rank.Other,
    };
}
