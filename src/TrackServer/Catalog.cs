using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries;

namespace PhyloEpi.Tracks.TrackServer;

/// <summary>The datasets of a server, in the order given.</summary>
internal sealed class Catalog : IDisposable
{
    private readonly ColumnFileCache files = new();
    private readonly OrderedDictionary<string, ServedDataset> byName = [];

    /// <summary>
    /// A folder that is no dataset is taken for a slip and refused. A damaged one is reported, unless there is no other.
    /// </summary>
    public Catalog(IEnumerable<string> folders, TextWriter log)
    {
        foreach (var served in folders.Select(folder => new ServedDataset(folder, files, log)))
        {
            if (!byName.TryAdd(served.Name, served))
            {
                throw new InputException(
                    $"Two folders are named {Wording.Quote(served.Name)}, and a dataset is named by its folder. Rename one.");
            }
        }

        var errors = All.Select(served => served.OpeningError).OfType<DatasetException>().ToList();
        if ((errors.Count == byName.Count ? errors[0] : errors.Find(error => error.Fault == DatasetFault.Unknown)) is { } fatal)
        {
            throw fatal;
        }

        foreach (var served in All)
        {
            if (served.Problem() is { } problem)
            {
                log.WriteLine($"warning: {served.Name}: {problem}");
            }
        }
    }

    public IEnumerable<ServedDataset> All => byName.Values;

    public IEnumerable<Dataset> Usable => All.Select(served => served.Latest()).OfType<Dataset>();

    public ServedDataset this[string name] => Find(name) ?? throw (name.Length == 0
        ? Refusal.Malformed("Name a dataset.")
        : Refusal.Unknown("dataset", name, byName.Keys));

    public ServedDataset? Find(string name) => byName.GetValueOrDefault(name);

    public void Dispose() => files.Dispose();
}
