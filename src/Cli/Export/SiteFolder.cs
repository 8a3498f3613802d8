using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries.Viewer;

namespace PhyloEpi.Tracks.Cli.Export;

/// <summary>
/// The folder of a site. Files are drafted inside it, so a failed export leaves the earlier one whole. What an export
/// does not write, such as <c>.git</c> or <c>CNAME</c>, is left alone.
/// </summary>
internal sealed class SiteFolder : IDisposable
{
    private readonly string folder;
    private readonly string draft;

    public SiteFolder(string folder)
    {
        this.folder = folder;
        draft = Path.Join(folder, ".phyloepi-export");
        var isExport = File.Exists(Path.Join(folder, ViewerData.Folder, ViewerData.StudyFile));
        var entries = Directory.CreateDirectory(folder).EnumerateFileSystemInfos();
        if (!isExport && entries.FirstOrDefault(entry => !entry.Name.StartsWith('.')) is { } other)
        {
            throw InputException.In(
                folder, $"it holds {Wording.Quote(other.Name)} and is no earlier export. Give --out a new folder.");
        }

        Remove(draft);
    }

    /// <summary>Where to write a file of the site.</summary>
    public string DraftOf(string path)
    {
        var file = Path.Join(draft, path);
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        return file;
    }

    /// <summary>Replaces whole folders, so nothing stays of an earlier export that had more.</summary>
    /// <returns>The size of each file, by its path in the site.</returns>
    public Dictionary<string, long> PutInPlace()
    {
        var drafts = new DirectoryInfo(draft);
        var sizes = drafts.EnumerateFiles("*", SearchOption.AllDirectories).ToDictionary(
            file => Path.GetRelativePath(draft, file.FullName).Replace('\\', '/'), file => file.Length);
        foreach (var entry in drafts.GetFileSystemInfos())
        {
            var target = Path.Join(folder, entry.Name);
            Remove(target);
            Directory.Move(entry.FullName, target);
        }

        return sizes;
    }

    public void Dispose() => Remove(draft);

    private static void Remove(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }

        File.Delete(path);
    }
}
