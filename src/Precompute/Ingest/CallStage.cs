using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Reads each call file, merges them into shards of read counts, and begins the manifest.</summary>
internal static class CallStage
{
    private const string Reading = "Reading calls";

    // A default shard holds this many columns of counts or estimates.
    private const int UsualColumns = 32;

    public static Dataset Run(BuildRun run)
    {
        var study = run.Study;
        var calls = run.Map(study.Files, file => run.Workspace.Describe(InputRole.Calls, file.Path));
        var others = run.Map([.. OtherInputs(run.Options)], input => run.Workspace.Describe(input.Role, input.Path));
        var checksums = calls.Select(input => input.Sha256);
        var part = run.Part(DatasetLayout.CallsPart, [Settings(run), ShardSites(run), .. checksums]);
        var spills = part.IsFinished ? [] : Ingest(run, Job.Only);
        var bases = study.Genome.Chromosomes.Sum(chromosome => (long)chromosome.Length);
        run.Make(part, "Merging samples", bases, () => Merge(run, part, spills));
        Array.ForEach(spills, File.Delete);

        var summary = part.ReadSummary<Summary>();
        var chromosomes = CallFiles.Entries(study.Genome, summary.Shards);
        var sites = chromosomes.Sum(chromosome => chromosome.Shards.Sum(shard => (long)shard.Sites));
        return new Dataset(run.Options.Out, new Manifest
        {
            ToolVersion = typeof(CallStage).Assembly.GetName().Version!.ToString(3),
            BuildId = "",
            Built = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
            Simulated = study.IsSimulated,
            Genome = study.Genome.Name,
            DefaultPosition = "",
            Totals = new Totals(sites, [], 0, 0, 0, null),
            Notes = [.. study.Notes, .. summary.Ingest.Notes],
            Warnings = summary.Ingest.Warnings,
            Options = run.Settings,
            Inputs = [.. others, .. calls],
            Rows = summary.Ingest.Inputs,
            CellTypes = [.. study.Tree.Names.Select((name, node) => new CellTypeEntry(name, study.Tree.Parent(node)))],
            Samples = study.Samples,
            Parts = new Dictionary<string, string> { [part.Role] = part.Name },
            EarlierParts = [],
            Tracks = [],
            Chromosomes = chromosomes,
            LongestRegion = summary.LongestRegion,
        });
    }

    /// <summary>The disjoint and the inverted samples.</summary>
    public static IReadOnlyList<Finding> Flags(Dataset dataset) =>
        Part.ReadSummary<Summary>(dataset, DatasetLayout.CallsPart).Ingest.Flags;

    public static int[] LevelHistogram(Dataset dataset) =>
        Part.ReadSummary<Summary>(dataset, DatasetLayout.CallsPart).Ingest.LevelHistogram;

    /// <summary>Returns the spill file of each call file in the job's share.</summary>
    public static string[] Ingest(BuildRun run, Job job)
    {
        var files = job.Share(run.Study.Files.Index());
        var spills = run.Part("spills", Settings(run));
        run.Progress.Begin(Reading, files.Sum(file => InputStamp.Of(file.Item.Path).Bytes));
        return run.Map(files, file =>
        {
            var input = run.Workspace.Describe(InputRole.Calls, file.Item.Path);
            var spill = Digest.Of(file.Index, input.Sha256);
            if (spills.Has(spill))
            {
                run.Progress.Advance(input.Bytes);
            }
            else
            {
                spills.Create(spill, aside => CallIngest.Run(run.Study, file.Index, aside, run.Progress.Advance));
            }

            return spills.DraftPath(spill);
        });
    }

    private static string Settings(BuildRun run)
    {
        var evidence = run.Study.EvidenceFiles.Select(path => run.Workspace.Describe(InputRole.Reference, path).Sha256);
        return Digest.Of([run.Study.Settings, .. evidence]);
    }

    private static int ShardSites(BuildRun run)
    {
        var columns = Math.Max(run.Study.Samples.Count, 2 * run.Study.Tree.Count);
        return run.Options.ShardSites ?? (BuildOptions.DefaultShardSites / (1 + (columns / (2 * UsualColumns))));
    }

    private static void Merge(BuildRun run, Part part, string[] spills)
    {
        using var files = new CallFiles(run, part, ShardSites(run));
        var merged = CallMerge.Run(run.Study, spills, ShardSites(run), run.Options.Threads, files.Add);
        if (run.Study.HasProbes)
        {
            var genome = run.Study.Genome;
            part.Write(DatasetLayout.Probes.Name, stream => ProbeTable.Write(stream, genome, [.. merged.Probes]));
        }

        part.WriteSummary(new Summary(merged.Summary, files.Finish(), files.LongestRegion));
    }

    private static IEnumerable<(InputRole Role, string Path)> OtherInputs(BuildOptions options)
    {
        var study = options.Study;
        (InputRole Role, string? Path)[] inputs =
        [
            (InputRole.Samples, study.Samples),
            (InputRole.Tree, study.Tree),
            (InputRole.ChromSizes, study.ChromSizes),
            (InputRole.Manifest, study.Manifest),
            (InputRole.Reference, study.Reference),
            (InputRole.Islands, study.Islands),
            (InputRole.Repeats, study.Repeats),
            (InputRole.Conservation, study.Conservation),
            (InputRole.Genes, study.Genes),
            (InputRole.Parameters, options.Parameters),
        ];
        return inputs.Where(input => input.Path is not null).Select(input => (input.Role, input.Path!));
    }

    private sealed record Summary(IngestSummary Ingest, int[][] Shards, int? LongestRegion);
}
