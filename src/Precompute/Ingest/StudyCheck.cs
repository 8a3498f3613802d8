using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Checks;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>What the start of each file shows.</summary>
public sealed record FirstRowsCheck(SampleCheck Samples, IReadOnlyList<string> Warnings);

/// <summary>The result of reading every row of a study as a build would, keeping nothing.</summary>
/// <param name="Layouts">Each file's, with what the evidence has settled.</param>
/// <param name="Features">How many each annotation file has.</param>
public sealed record StudyCheck(
    IReadOnlyList<InputAccount> Inputs,
    IReadOnlyList<CallLayout> Layouts,
    long Sites,
    SampleCheck Samples,
    IReadOnlyList<(AnnotationKind Kind, int Count)> Features,
    IReadOnlyList<string> Notes)
{
    private const int ShardSites = 1 << 14;
    private const int FirstRowsInAll = 4_000_000;
    private const int FewestFirstRows = 20_000;

    /// <summary>Whether the last of the notes say that some sample does not measure what the others do.</summary>
    public bool SamplesDisagree { get; private init; }

    /// <inheritdoc cref="Manifest.Warnings"/>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <exception cref="InputException">With the first fault of each file that has one.</exception>
    public static StudyCheck Run(Study study, int threads, IBuildProgress progress) =>
        ScratchFolder.Use("check", scratch => Run(study, scratch.Path, threads, progress));

    /// <summary>
    /// Checks the samples on the first rows of their files. Null if those rows cannot stand for the files.
    /// </summary>
    public static FirstRowsCheck? OfFirstRows(Study study, int threads)
    {
        var lastLine = Math.Max(FewestFirstRows, FirstRowsInAll / study.Samples.Count);
        try
        {
            return study.Files.All(file => file.Layout.IsText) ? ScratchFolder.Use("check", Check) : null;
        }
        catch (InputException)
        {
            // A file may begin with scaffolds alone. Whether that is a fault shows only in the whole of it.
            return null;
        }

        FirstRowsCheck Check(ScratchFolder scratch)
        {
            var spills = Spills(study, scratch.Path);
            Work.For(spills.Length, threads, file => CallIngest.Run(study, file, spills[file], lastLine: lastLine));
            var merged = CallMerge.Run(study, spills, ShardSites, threads, (_, _, _) => { });

            // Files that begin with different chromosomes are not disjoint.
            var flags = merged.Summary.Flags.Where(flag => flag.Flag != SampleFault.Disjoint);
            return new FirstRowsCheck(CheckSamples(study, merged, flags), merged.Summary.Warnings);
        }
    }

    private static StudyCheck Run(Study study, string scratch, int threads, IBuildProgress progress)
    {
        var problems = new Problems();
        var featureNotes = new List<string>();
        var features = CountFeatures(study, featureNotes, problems);
        var spills = Spills(study, scratch);
        Problems[] byFile = [.. spills.Select(_ => new Problems())];
        void Ingest(int file) => byFile[file].Check(() => CallIngest.Run(study, file, spills[file], progress.Advance));

        progress.Begin("Reading calls", study.Files.Sum(file => InputStamp.Of(file.Path).Bytes));
        Work.For(spills.Length, threads, Ingest);
        problems.Messages.AddRange(byFile.SelectMany(file => file.Messages));
        problems.ThrowIfAny();

        var sites = 0L;
        var merged = CallMerge.Run(
            study, spills, ShardSites, threads, (_, _, counts) => Interlocked.Add(ref sites, counts.SiteCount));
        string[] notes = [.. study.Notes, .. featureNotes, .. merged.Summary.Notes];
        var samples = CheckSamples(study, merged, merged.Summary.Flags);
        return new StudyCheck(merged.Summary.Inputs, merged.Layouts, sites, samples, features, notes)
        {
            SamplesDisagree = merged.Disagree,
            Warnings = merged.Summary.Warnings,
        };
    }

    private static string[] Spills(Study study, string scratch) =>
        [.. study.Files.Select((_, index) => Path.Combine(scratch, $"{index}.spill"))];

    private static SampleCheck CheckSamples(Study study, MergedCalls merged, IEnumerable<Finding> misread) =>
        StudySamples.Check(study, SitePanel.Of(study.Samples, merged.Stretches), [.. misread]);

    private static List<(AnnotationKind, int)> CountFeatures(Study study, List<string> notes, Problems problems)
    {
        var counts = new List<(AnnotationKind, int)>();
        foreach (var (kind, path) in study.Options.Annotation)
        {
            problems.Check(() => counts.Add((kind, AnnotationFile.Read(path, study.Genome, kind, notes).Count())));
        }

        return counts;
    }
}
