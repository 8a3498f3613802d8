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
    public BuildRun(BuildOptions options, IBuildProgress progress, bool isShared = false, ScratchFolder? scratch = null)
    {
        (Options, Progress) = (options, progress);
        Workspace.CheckIsOurs(options.Out);
        Study = Study.Open(options.Study);
        GivenModels = options.Parameters is null ? null : ParameterFile.Read(options.Parameters, Study.Tree);
        GivenCountModel = options.Parameters is null || options.Settings.PaperOnly
            ? null
            : CountParameterFile.Read(options.Parameters, Study.Tree);
        if (options.Settings.PerChromosome && GivenModels is { ByChromosome.Count: 0 })
        {
            throw InputException.In(options.Parameters!,
                "it has no fits for single chromosomes. Leave out --per-chromosome to use it, or --params to fit them.");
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

    public Part Part(string role, params IEnumerable<object?> ingredients) => new(Workspace, role, ingredients);

    /// <summary>Makes a part unless it is finished already, and returns the dataset with it.</summary>
    public Dataset Make(Dataset dataset, Part part, string stage, long work, Action fill)
    {
        Make(part, stage, work, fill);
        return dataset.With(manifest =>
            manifest with { Parts = new Dictionary<string, string>(manifest.Parts) { [part.Role] = part.FolderName } });
    }

    public void Make(Part part, string stage, long work, Action fill)
    {
        if (part.IsFinished)
        {
            Progress.Reused(stage);
            return;
        }

        Progress.Begin(stage, work);
        fill();
        part.Finish();
        Memory.Release();
    }

    /// <summary>Writes the files of those shards that the draft does not have yet.</summary>
    public void WriteShards(Part part, IReadOnlyList<Shard> shards, Action<Shard, Stream> write) => ForEach(shards, shard =>
    {
        if (!part.Has(shard.FileName))
        {
            part.Write(shard.FileName, stream => write(shard, stream));
        }

        Progress.Advance(shard.Sites);
    });

    public void ForEach<T>(IReadOnlyList<T> items, Action<T> work) => Work.For(items.Count, Options.Threads, item => work(items[item]));

    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work) => Work.Map(items, Options.Threads, work);

    public void Dispose()
    {
        Workspace.Dispose();
        Study.Dispose();
    }
}
