using Microsoft.Extensions.Logging;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries.Requests;

namespace PhyloEpi.Tracks.TrackServer;

/// <summary>The datasets of a server, in the order given.</summary>
internal sealed class Catalog : IDisposable
{
    // A whole genome has about 1,300 that queries read.
    private const int MaxOpenFiles = 2048;

    // Whoever started the server is served first.
    private static readonly TimeSpan SurveyDelay = TimeSpan.FromSeconds(1);

    private readonly ColumnFileCache files = new(OpenFilesAllowed());
    private readonly OrderedDictionary<string, ServedDataset> byName = [];

    /// <summary>
    /// A folder that is no dataset is taken for a slip and refused. A damaged one is reported, unless all are.
    /// </summary>
    public Catalog(IEnumerable<string> folders, ILogger logger)
    {
        foreach (var served in folders.Select(folder => new ServedDataset(folder, files, logger)))
        {
            if (!byName.TryAdd(served.Name, served))
            {
                throw new InputException(
                    $"Two folders are named {Wording.Quote(served.Name)}, and a dataset is named by its folder. "
                    + "Rename one.");
            }
        }

        var errors = byName.Values.Select(served => served.OpeningError).OfType<DatasetException>().ToList();
        var fatal = errors.Count == byName.Count
            ? errors[0]
            : errors.Find(error => error.Fault == DatasetFault.Unknown);
        if (fatal is not null)
        {
            throw fatal;
        }

        foreach (var served in byName.Values.Where(served => served.OpeningError is not null))
        {
            served.ReportDamage(served.OpeningError!);
        }
    }

    public IEnumerable<Dataset> Usable => byName.Values.Select(served => served.Latest()).OfType<Dataset>();

    public ServedDataset this[string name] => name.Length == 0
        ? throw Refusal.Malformed("Name a dataset.")
        : Find(name) ?? throw Refusal.Unknown("dataset", name, byName.Keys);

    public ServedDataset? Find(string name) => byName.GetValueOrDefault(name);

    public Task<Condition[]> ConditionsAsync() => Task.WhenAll(byName.Values.Select(served => served.ConditionAsync()));

    /// <summary>Logs any missing or cut-off file soon after the start, without waiting for someone to ask.</summary>
    public async Task SurveyAsync(CancellationToken stopping)
    {
        await Task.Delay(SurveyDelay, stopping);
        await ConditionsAsync();
    }

    public void Dispose() => files.Dispose();

    // Half of what a cluster allows a process is left for connections.
    private static int OpenFilesAllowed()
    {
        const string Limits = "/proc/self/limits";
        const string Label = "Max open files";
        foreach (var line in File.Exists(Limits) ? File.ReadAllLines(Limits) : [])
        {
            if (line.StartsWith(Label, StringComparison.Ordinal)
                && int.TryParse(line[Label.Length..].TrimStart().Split(' ')[0], out var limit))
            {
                return Math.Min(MaxOpenFiles, limit / 2);
            }
        }

        return MaxOpenFiles;
    }
}
