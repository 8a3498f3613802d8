using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>
/// One stage's output. Its files gather in a draft, which a killed build or a cluster job leaves for the next. When all
/// are there they move into the dataset, under a name that follows from their content.
/// </summary>
/// <param name="ingredients">All that decides the result: parts' names, inputs' checksums and settings.</param>
internal sealed class Part(Workspace workspace, string role, params IEnumerable<object?> ingredients)
{
    private const string SummaryFile = "summary.json";

    private readonly ConcurrentDictionary<string, FileChecksum> soundDrafts = [];
    private string draftSuffix = "";
    private FinishedPart? finished;

    public string Role => role;

    /// <summary>Known before the work is done, so that builds can find each other's drafts and results.</summary>
    public string Key { get; } = $"{role}-{Digest.Of(ingredients)}";

    /// <summary>Whether the part is in the dataset's folder, and whole.</summary>
    public bool IsFinished => Find() is not null;

    public FinishedPart Finished => Find() ?? throw new InvalidOperationException($"{Key} is not finished.");

    /// <summary>The finished part's folder. As an ingredient, it stands for this part's ingredients too.</summary>
    public string Name => Finished.Name;

    /// <summary>Whether the draft has this file, just as it was written.</summary>
    public bool Has(string file)
    {
        if (!File.Exists(DraftPath(file)))
        {
            return false;
        }

        var checksum = FileChecksum.OfFile(DraftPath(file));
        if (!File.Exists(ReceiptPath(file, checksum)))
        {
            return false;
        }

        soundDrafts[file] = checksum;
        return true;
    }

    /// <summary>For reading a file that was just written, or that the draft <see cref="Has"/>.</summary>
    public string DraftPath(string file) => Path.Combine(workspace.Drafts, Key + draftSuffix, file);

    public string FinalPath(string file) => Path.Combine(workspace.Data, Name, file);

    public void Write(string file, Action<Stream> write) => Create(file, path =>
    {
        using var stream = AtomicFile.OpenAside(path);
        write(stream);
    });

    /// <param name="shards">All that share a file.</param>
    public void WriteShards(IReadOnlyList<Shard> shards, Func<Shard, ShardRows> rowsOf) =>
        Write(shards[0].FileName, stream => ShardRows.Write(stream, shards.Select(rowsOf)));

    public void WriteText(string file, string text) =>
        Write(file, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <param name="writeTo">Writes the file at the path that it is given.</param>
    public void Create(string file, Action<string> writeTo)
    {
        workspace.CreateFolder(Path.GetDirectoryName(DraftPath(file))!);
        AtomicFile.Create(DraftPath(file), aside =>
        {
            writeTo(aside);
            soundDrafts[file] = FileChecksum.OfFile(aside);
            File.WriteAllBytes(ReceiptPath(file, soundDrafts[file]), []);
        });
    }

    /// <summary>Keeps what the manifest needs to know of the stage, for builds that reuse it.</summary>
    public void WriteSummary<T>(T summary) =>
        Write(SummaryFile, stream => JsonSerializer.Serialize(stream, summary, JsonSerializerOptions.Web));

    public T ReadSummary<T>() => ReadJson<T>(FinalPath(SummaryFile));

    /// <summary>That of an earlier stage.</summary>
    public static T ReadSummary<T>(Dataset dataset, string role) =>
        ReadJson<T>(dataset.FullPathOf(new PartFile(role, SummaryFile)));

    /// <summary>Finishes the part with the files that <paramref name="fill"/> writes, or finds in the draft.</summary>
    public void Make(Action fill)
    {
        // Jobs on other processors may be making it too, and must not replace a file that is about to be named.
        draftSuffix = workspace.IsShared ? $"-{Guid.NewGuid():N}" : "";
        fill();

        // A damaged part of the same name may be in service, so its files are replaced one by one.
        var made = new FinishedPart(role, Key, soundDrafts);
        var folder = workspace.CreateFolder(Path.Combine(workspace.Data, made.Name)).FullName;
        foreach (var file in made.Files.Keys)
        {
            File.Move(DraftPath(file), Path.Combine(folder, file), overwrite: true);
        }

        workspace.Store.Add(made);
        finished = made;
    }

    private static T ReadJson<T>(string path) =>
        JsonSerializer.Deserialize<T>(File.ReadAllBytes(path), JsonSerializerOptions.Web)!;

    private FinishedPart? Find() => finished ??= workspace.Store.Find(role, Key);

    // An empty file, whose name says that a draft was once written with this checksum.
    private string ReceiptPath(string file, FileChecksum checksum) =>
        Path.Combine(workspace.Receipts, Digest.Of(Key, file, checksum));
}
