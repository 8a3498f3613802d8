using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>The result of reading every row of a study as a build would, keeping nothing.</summary>
/// <param name="Features">How many each annotation file has.</param>
public sealed record StudyCheck(IngestSummary Calls, long Sites, IReadOnlyList<(AnnotationKind Kind, int Count)> Features)
{
    private const int ShardSites = 1 << 14;

    /// <exception cref="InputException">With the first fault of each file that has one.</exception>
    public static StudyCheck Run(Study study, int threads, IBuildProgress progress) =>
        ScratchFolder.Use("check", scratch => Run(study, scratch.Path, threads, progress));

    private static StudyCheck Run(Study study, string scratch, int threads, IBuildProgress progress)
    {
        var problems = new Problems();
        var notes = new List<string>();
        var features = CountFeatures(study, notes, problems);
        string[] spills = [.. study.Files.Select((_, index) => Path.Combine(scratch, $"{index}.spill"))];
        Problems[] byFile = [.. spills.Select(_ => new Problems())];
        progress.Begin("Reading calls", study.Files.Sum(file => InputStamp.Of(file.Path).Bytes));
        Work.For(spills.Length, threads, index =>
            byFile[index].Check(spills[index], spill => CallIngest.Run(study, index, spill, progress.Advance)));
        problems.Messages.AddRange(byFile.SelectMany(file => file.Messages));
        problems.ThrowIfAny();

        var sites = 0L;
        var calls = CallMerge.Run(study, spills, ShardSites, threads, (_, _, counts) => Interlocked.Add(ref sites, counts.SiteCount));
        return new StudyCheck(calls with { Notes = [.. study.Notes, .. calls.Notes, .. notes] }, sites, features);
    }

    private static List<(AnnotationKind, int)> CountFeatures(Study study, List<string> notes, Problems problems)
    {
        var counts = new List<(AnnotationKind, int)>();
        foreach (var (kind, path) in study.Options.Annotation)
        {
            problems.Check(path, file => counts.Add((kind, AnnotationFile.Read(file, study.Genome, kind, notes).Count())));
        }

        return counts;
    }
}
