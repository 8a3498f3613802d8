using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Precompute.Ingest;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute;

/// <summary>What the stages of one build share: its inputs, its folder and its threads.</summary>
internal sealed class BuildRun : IDisposable
{
    private readonly List<FinishedPart> finishedParts = [];
    private StoredReads? reads;

    public BuildRun(BuildOptions options, IBuildProgress progress, bool isShared = false, ScratchFolder? scratch = null)
    {
        Options = options;
        Progress = progress;
        Workspace.CheckIsOurs(options.Out);
        Study = Study.Open(options.Study);
        if (options.Parameters is { } parameters)
        {
            GivenModels = ParameterFile.Read(parameters, Study.Tree);
            GivenCountModel = Settings.PaperOnly ? null : CountParameterFile.Read(parameters, Study.Tree);
            if (Settings.PerChromosome && GivenModels.ByChromosome.Count == 0)
            {
                throw InputException.In(parameters, "it has no fits for single chromosomes. Leave out --per-chromosome "
                    + "to use it, or --params to fit them.");
            }
        }

        Workspace = Workspace.Claim(options.Out, isShared, scratch);
    }

    public BuildOptions Options { get; }

    public AnalysisSettings Settings => Options.Settings;

    public IBuildProgress Progress { get; }

    public Study Study { get; }

    public FittedModels? GivenModels { get; }

    public CountParameters? GivenCountModel { get; }

    public Workspace Workspace { get; }

    /// <summary>Those made or reused so far.</summary>
    public IReadOnlyList<FinishedPart> FinishedParts => finishedParts;

    public Part Part(string role, params IEnumerable<object?> ingredients) => new(Workspace, role, ingredients);

    /// <summary>Makes a part unless it is finished already, and returns the dataset with it.</summary>
    public Dataset Make(Dataset dataset, Part part, string stage, long work, Action fill)
    {
        Make(part, stage, work, fill);
        var parts = new Dictionary<string, string>(dataset.Manifest.Parts) { [part.Role] = part.Name };
        return dataset.With(manifest => manifest with { Parts = parts });
    }

    public void Make(Part part, string stage, long work, Action fill)
    {
        if (part.IsFinished)
        {
            Progress.Reused(stage);
        }
        else
        {
            Progress.Begin(stage, work);
            part.Make(fill);
            Memory.Release();
        }

        finishedParts.Add(part.Finished);
    }

    /// <summary>Writes those files of a table of sites that the draft does not have yet.</summary>
    /// <param name="files">The shards of each.</param>
    public void WriteShards(Part part, IReadOnlyList<IReadOnlyList<Shard>> files, Func<Shard, ShardRows> rowsOf)
    {
        ForEach(files, WriteFile);

        void WriteFile(IReadOnlyList<Shard> shards)
        {
            if (!part.Has(shards[0].FileName))
            {
                part.WriteShards(shards, rowsOf);
            }

            Progress.Advance(shards.Sum(shard => shard.Sites));
        }
    }

    public void ForEach<T>(IReadOnlyList<T> items, Action<T> work) =>
        Work.For(items.Count, Options.Threads, item => work(items[item]));

    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work) =>
        Work.Map(items, Options.Threads, work);

    /// <summary>The same for every stage, as the calls do not change once they are merged.</summary>
    public StoredReads ReadsOf(Dataset dataset) => reads ??= new StoredReads(dataset, Options.Threads);

    public void Dispose()
    {
        Workspace.Dispose();
        Study.Dispose();
    }
}
