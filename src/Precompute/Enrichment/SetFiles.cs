using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Sets;
using PhyloEpi.Tracks.Model.Enrichment.Sets;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>One file or folder of sets, under a name that no other has.</summary>
internal sealed record Collection<T>(string Name, string Path, IReadOnlyList<T> Items);

/// <summary>The user's sets, opened before the fit so that a faulty file does not wait for its end.</summary>
internal sealed class SetFiles
{
    private readonly DistinctNames names = new();

    public SetFiles(BuildRun run)
    {
        var options = run.Options.Sets;
        var problems = new Problems();
        if (options.GeneSets.Count > 0 && run.Options.Study.Genes is null)
        {
            problems.Messages.Add("--gene-sets needs to know where the genes lie. Give --genes too.");
        }

        if (options.Motifs.Count > 0 && run.Study.Reference is null)
        {
            problems.Messages.Add("--motifs needs the genome's sequence. Give --reference too.");
        }

        Features = Open(options.Features, FeatureSetFile.In, problems);
        GeneSets = Open(options.GeneSets, GeneSetFile.Read, problems);
        Motifs = Open(options.Motifs, MotifFile.Read, problems);
        string[] featureFiles = [.. Features.SelectMany(collection => collection.Items)];
        foreach (var file in featureFiles)
        {
            problems.Check(() => AnnotationFile.CheckHead(file, run.Study.Genome, AnnotationKind.Features));
        }

        problems.ThrowIfAny();
        Inputs =
        [
            .. run.Map(featureFiles, file => run.Workspace.Describe(InputRole.Features, file)),
            .. GeneSets.Select(collection => run.Workspace.Describe(InputRole.GeneSets, collection.Path)),
            .. Motifs.Select(collection => run.Workspace.Describe(InputRole.Motifs, collection.Path)),
        ];
    }

    /// <summary>Each with the paths of its files.</summary>
    public IReadOnlyList<Collection<string>> Features { get; }

    public IReadOnlyList<Collection<GeneSet>> GeneSets { get; }

    public IReadOnlyList<Collection<Motif>> Motifs { get; }

    public IReadOnlyList<InputFile> Inputs { get; }

    private List<Collection<T>> Open<T>(
        IEnumerable<string> paths, Func<string, IReadOnlyList<T>> read, Problems problems)
    {
        List<Collection<T>> collections = [];
        foreach (var path in paths.DistinctBy(Path.GetFullPath))
        {
            problems.Check(() => collections.Add(new(names.ForList(FeatureSetFile.Stem(path)), path, read(path))));
        }

        return collections;
    }
}
