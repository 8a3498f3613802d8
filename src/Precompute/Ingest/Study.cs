using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Arrays;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Formats.Sheets;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>One call file of a study.</summary>
/// <param name="Name">As the sample sheet names it; only the file's name if that is an absolute path.</param>
/// <param name="Format">The sheet's format column; empty if the format was detected.</param>
public sealed record StudyFile(string Path, string Name, string Format, CallLayout Layout)
{
    public IReadOnlyList<string> CellTypes => [.. Layout.Samples.Select(sample => sample.CellType).Distinct()];
}

/// <summary>A study's inputs, checked as far as that is possible without reading the large files through.</summary>
public sealed class Study : IDisposable
{
    private Study()
    {
    }

    public required StudyOptions Options { get; init; }

    public required LineageTree Tree { get; init; }

    public required Genome Genome { get; init; }

    /// <summary>Shared by all stages, so that a FASTA file is read once.</summary>
    public required ReferenceSequence? Reference { get; init; }

    /// <summary>Shared by all files, so that it is read once.</summary>
    public required ProbeManifest? Manifest { get; init; }

    /// <summary>In the sheet's order. A table that holds several samples is here once.</summary>
    public required IReadOnlyList<StudyFile> Files { get; init; }

    /// <summary>File by file.</summary>
    public required IReadOnlyList<Sample> Samples { get; init; }

    public required bool IsSimulated { get; init; }

    /// <summary>What was assumed about the sheet and the tree.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>If one file's rows are regions, all files' are.</summary>
    internal bool HasRegions => Samples[0].Unit == SiteUnit.Region;

    internal bool HasProbes => Samples.Any(sample => sample.Unit == SiteUnit.Probe);

    /// <summary>The files besides <see cref="Files"/> whose content can change the merged calls.</summary>
    internal IEnumerable<string> EvidenceFiles =>
        new[] { Options.Reference, Options.Manifest, IslandsAsEvidence }.OfType<string>();

    /// <summary>
    /// With the content of <see cref="Files"/> and <see cref="EvidenceFiles"/>, this decides the merged calls. It holds
    /// no paths, and no donors, sexes or batches.
    /// </summary>
    internal string Settings => string.Join('\n', [
        $"genome {Genome.Name} {Digest.Of(Genome.Chromosomes.Select(own => $"{own.Name}={own.Length}"))}",
        $"tree {Newick.Write(Tree)}",
        $"min-depth {Options.MinDepth}, hydroxymethyl {Options.Hydroxymethyl}",
        $"reference {Reference is not null}, islands {IslandsAsEvidence is not null}",
        $"manifest {Path.GetFileName(Options.Manifest)}",
        .. Files.SelectMany(SettingsOf),
    ]);

    /// <summary>The islands, if some file's first base is open and no reference will settle it.</summary>
    internal string? IslandsAsEvidence =>
        Reference is null && Files.Any(file => file.Layout.FirstBase is null) ? Options.Islands : null;

    /// <exception cref="InputException">With every fault found, one to a line.</exception>
    public static Study Open(StudyOptions options)
    {
        var problems = new Problems();
        var notes = new List<string>();
        var tree = options.Tree is { } treePath ? problems.Try(() => TreeFile.Read(treePath, notes)) : null;
        var reference = options.Reference is { } path ? problems.Try(() => ReferenceSequence.Open(path)) : null;
        var genome = problems.Try(() => StudyGenome.Find(options, reference));
        var sheet = problems.Try(() => SampleSheet.Read(options.Samples, problems.Messages));
        if (options.Tree is null && sheet is { Rows.Count: > 0 })
        {
            tree = problems.Try(() => TreeFile.Star(sheet.Rows.Select(row => row.CellType), options.Samples));
        }

        var manifest = options.Manifest is { } probes && genome is not null
            ? problems.Try(() => ProbeManifest.Open(probes, genome))
            : null;

        // Without the manifest that was given, every table of probes would ask for one.
        var files = sheet is null || (manifest is null && options.Manifest is not null)
            ? []
            : new SheetResolver(options.Samples, tree, genome, manifest, problems).Resolve(sheet);
        if (manifest is not null && files.All(file => file.Layout.Rows == SiteUnit.Cpg))
        {
            notes.Add("--manifest was not used, since no file is a table of probes.");
        }

        if (genome is not null)
        {
            CheckOtherFiles(options, genome, reference, problems);
        }

        if (options.MinDepth < 1)
        {
            problems.Messages.Add($"--min-depth must be 1 or more, not {options.MinDepth}.");
        }

        if (problems.Messages.Count > 0)
        {
            reference?.Dispose();
        }

        problems.ThrowIfAny();
        return new Study
        {
            Options = options,
            Tree = tree!,
            Genome = genome!,
            Reference = reference,
            Manifest = manifest,
            Files = files,
            Samples = NameSamples(files, tree!),
            IsSimulated = sheet!.IsSimulated,
            Notes = [.. notes, .. sheet.Notes],
        };
    }

    public void Dispose() => Reference?.Dispose();

    private static IEnumerable<string> SettingsOf(StudyFile file) => file.Layout.Samples
        .Select(sample => $"{sample.CellType}\t{sample.Label}\t{sample.Request.Column}\t{sample.Request.IsInverted}")
        .Prepend($"{file.Name}\t{file.Format}\t{file.Layout.Format}");

    private static void CheckOtherFiles(
        StudyOptions options, Genome genome, ReferenceSequence? reference, Problems problems)
    {
        foreach (var (kind, path) in options.Annotation)
        {
            problems.Check(() => AnnotationFile.CheckHead(path, genome, kind));
        }

        if (options.Conservation is { } conservation)
        {
            problems.Check(() => ConservationFile.CheckHead(conservation, genome));
        }

        if (reference is { HasIndex: true })
        {
            problems.Check(() => reference.CheckAgainst(genome));
        }
    }

    /// <summary>A sample is named for its cell type and its number among that type's replicates.</summary>
    private static List<Sample> NameSamples(IEnumerable<StudyFile> files, LineageTree tree)
    {
        var samples = new List<Sample>();
        var replicates = new int[tree.Count];
        var all = files.SelectMany(file => file.Layout.Samples, (file, sample) => (sample, file.Layout.Rows));
        foreach (var (sample, unit) in all)
        {
            var node = tree.Find(sample.CellType)!.Value;
            replicates[node]++;
            samples.Add(new Sample($"{sample.CellType}_{replicates[node]}", node, sample.HasCounts)
            {
                Unit = unit,
                Donor = sample.Request.Origin.Donor,
                Sex = sample.Request.Origin.Sex,
                Batch = sample.Request.Origin.Batch,
            });
        }

        return samples;
    }
}
