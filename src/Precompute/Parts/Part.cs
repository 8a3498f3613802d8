using System.Text;
using System.Text.Json;

namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>
/// One stage's output. Its files are gathered in a draft folder, which a killed build or a cluster job leaves for the
/// next, and the draft is renamed into the dataset when all are there.
/// </summary>
internal sealed class Part(Workspace workspace, string role, params IEnumerable<object?> ingredients)
{
    private const string SummaryFile = "summary.json";

    public string Role => role;

    public string FolderName { get; } = $"{role}-{Digest.Of(ingredients)}";

    /// <summary>Whether the part is in the dataset, and no file of it has been touched since.</summary>
    public bool IsFinished => Directory.Exists(Final) && File.Exists(StampFile) && File.ReadAllText(StampFile) == Stamp(Final);

    private string Draft => Path.Combine(workspace.Drafts, FolderName);

    private string Final => Path.Combine(workspace.Data, FolderName);

    private string StampFile => Path.Combine(workspace.Stamps, FolderName);

    public bool Has(string file) => File.Exists(Path.Combine(Draft, file));

    public string DraftPath(string file) => Path.Combine(workspace.CreateFolder(Draft).FullName, file);

    public string FinalPath(string file) => Path.Combine(Final, file);

    public void Write(string file, Action<Stream> write) => AtomicFile.Write(DraftPath(file), write);

    public void WriteText(string file, string text) => Write(file, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Keeps what the manifest needs to know of the stage, for builds that reuse it.</summary>
    public void WriteSummary<T>(T summary) =>
        Write(SummaryFile, stream => JsonSerializer.Serialize(stream, summary, JsonSerializerOptions.Web));

    public T ReadSummary<T>() => JsonSerializer.Deserialize<T>(File.ReadAllBytes(FinalPath(SummaryFile)), JsonSerializerOptions.Web)!;

    public void Finish()
    {
        foreach (var leftover in workspace.CreateFolder(Draft).GetFiles("*" + AtomicFile.UnfinishedSuffix))
        {
            leftover.Delete();
        }

        if (Directory.Exists(Final))
        {
            // A damaged or copied part may be in service, so it is mended file by file rather than taken away.
            foreach (var file in Directory.GetFiles(Draft))
            {
                File.Move(file, FinalPath(Path.GetFileName(file)), overwrite: true);
            }
        }
        else
        {
            Directory.Move(Draft, Final);
        }

        AtomicFile.Create(StampFile, aside => File.WriteAllText(aside, Stamp(Final)));
    }

    private static string Stamp(string folder) => Digest.Of(
        new DirectoryInfo(folder).EnumerateFiles().Select(file => $"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks}")
            .Order(StringComparer.Ordinal));
}
