using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

public enum AnnotationKind
{
    Genes,
    Islands,
    Repeats,
    Features,
}

/// <summary>Reads annotation as downloaded: BED, bigBed, GTF, GFF3, RepeatMasker output and UCSC's tables.</summary>
public static class AnnotationFile
{
    // Each feature costs a pass over its sites, so the features may cover the genome only so many times.
    private const int MostCoverings = 100;

    // A small genome counts as this long, since it may be one gene with many transcripts.
    private const long SmallestGenome = 100_000_000;

    /// <summary>Streams the features in the file's order. Repeats get no names, since none is shown.</summary>
    /// <param name="notes">Gets what was assumed or skipped, by the time the last feature has been read.</param>
    public static IEnumerable<Feature> Read(string path, Genome genome, AnnotationKind kind, ICollection<string> notes)
    {
        var features = InputFile.IsBbi(path)
            ? AnnotationBigBed.Read(path, genome, notes)
            : AnnotationText.Read(path, genome, kind, notes, headOnly: false);
        var genomeBases = genome.Chromosomes.Sum(chromosome => (long)chromosome.Length);
        var basesLeft = MostCoverings * Math.Max(genomeBases, SmallestGenome);
        foreach (var feature in features)
        {
            basesLeft -= feature.Locus.Span.Length;
            if (basesLeft < 0)
            {
                throw InputException.In(
                    path,
                    $"its features cover the genome more than the limit of {MostCoverings} times. "
                        + "Remove any repeated rows, and any that stand for whole chromosomes.");
            }

            yield return feature;
        }
    }

    /// <summary>Throws for the faults that the start of the file shows.</summary>
    public static void CheckHead(string path, Genome genome, AnnotationKind kind)
    {
        var first = InputFile.IsBbi(path)
            ? AnnotationBigBed.Read(path, genome, []).Take(1)
            : AnnotationText.Read(path, genome, kind, [], headOnly: true);

        // Nothing is read until the features are asked for.
        _ = first.Count();
    }

    internal static string CleanName(string name) => name is "." or "NA" or "n/a" ? "" : Wording.WithoutControls(name);
}
