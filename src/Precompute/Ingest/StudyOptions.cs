using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Calls;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>The user's files, and the choices that decide how they are read.</summary>
public sealed record StudyOptions
{
    public required string Samples { get; init; }

    /// <summary>Null if the lineage is yet to be inferred. The sheet's cell types then all hang on its first.</summary>
    public required string? Tree { get; init; }

    /// <summary>The assembly's name. One that is not built in needs its sizes or a reference.</summary>
    public required string Genome { get; init; }

    public string? ChromSizes { get; init; }

    /// <summary>The positions of an array's probes.</summary>
    public string? Manifest { get; init; }

    public string? Reference { get; init; }

    public string? Islands { get; init; }

    public string? Repeats { get; init; }

    public string? Conservation { get; init; }

    public string? Genes { get; init; }

    /// <summary>The reads that a replicate with counts needs at a site, both strands added.</summary>
    public int MinDepth { get; init; } = 1;

    public Hydroxymethyl Hydroxymethyl { get; init; }

    /// <summary>The files of features that were given.</summary>
    internal IEnumerable<(AnnotationKind Kind, string Path)> Annotation
    {
        get
        {
            (AnnotationKind Kind, string? Path)[] all =
                [(AnnotationKind.Genes, Genes), (AnnotationKind.Islands, Islands), (AnnotationKind.Repeats, Repeats)];
            return all.Where(file => file.Path is not null).Select(file => (file.Kind, file.Path!));
        }
    }
}
