using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Precompute.Lineage;

/// <summary>The lineage of a study that is read just to infer it.</summary>
/// <param name="Newick">With lengths, and support in comments.</param>
/// <param name="Notes">What was assumed and doubted, and how the result compares with a tree that was given.</param>
public sealed record StudyLineage(string Newick, IReadOnlyList<string> Notes)
{
    /// <summary>The reads are kept in a temporary folder meanwhile, so a study need not fit in memory.</summary>
    /// <param name="root">If null, that of the study's tree, if it has one with samples there.</param>
    public static StudyLineage Of(StudyOptions study, string? root, int threads, IBuildProgress progress) =>
        ScratchFolder.Use("tree", scratch =>
        {
            var options = new BuildOptions(study, scratch.Path) { Threads = threads };
            using var run = new BuildRun(options, progress, scratch: scratch);
            return Infer(run, FindRoot(run.Study, root));
        });

    private static int? FindRoot(Study study, string? name)
    {
        string[] sampled = [.. study.Samples.Select(sample => study.Tree.Names[sample.Node]).Distinct()];
        if (sampled.Length < 2)
        {
            throw InputException.In(study.Options.Samples, "it lists one cell type. A tree needs two or more.");
        }

        if (name is null)
        {
            return study.Options.Tree is null ? null : LineageTree.Root;
        }

        return sampled.Contains(name)
            ? study.Tree.Find(name)
            : throw new InputException(
                $"--root {Wording.Quote(name)} has no samples in the sheet. {Wording.Nearest(name, sampled)}");
    }

    private static StudyLineage Infer(BuildRun run, int? root)
    {
        var study = run.Study;
        var dataset = CallStage.Run(run);
        run.Progress.Begin("Inferring the tree", work: 1);
        var reads = run.ReadsOf(dataset);
        var panel = SitePanel.Of(reads.Source, SitePanel.ThoroughSize);
        var inferred = InferredLineage.Of(panel, study.Tree.Count, root) ?? throw InputException.In(
            study.Options.Samples, "its cell types share too few sites with two or more reads to be compared.");
        var tree = Named(inferred, study.Tree);
        var notes = new LineageNotes(study, inferred, tree);
        return new StudyLineage(
            Formats.Trees.Newick.Write(tree, node => Annotation(inferred, node)),
            [
                .. dataset.Manifest.Notes,
                .. notes.OnRoot(root),
                .. notes.OnSamples(panel, CallStage.Flags(dataset)),
                .. notes.OnGivenTree(panel),
            ]);
    }

    /// <summary>Unsampled ancestors get the names that a build would give them in a file.</summary>
    private static LineageTree Named(InferredLineage inferred, LineageTree cellTypes)
    {
        var names = inferred.CellTypes.Select(cellType => cellType is { } node ? cellTypes.Names[node] : null);
        return NodeNames.Complete([.. names], inferred.Parents);
    }

    private static string Annotation(InferredLineage inferred, int node)
    {
        var support = inferred.Support[node] is { } share ? $"[&support={share:0.###}]" : "";
        return node == LineageTree.Root ? "" : $":{inferred.Lengths[node]:0.########}{support}";
    }
}
