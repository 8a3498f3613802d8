using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>
/// The finished parts in a dataset's folder. A part's listing leads from its key to its name. Its stamp is written once
/// the files are on disk, and holds their sizes and dates: while those stay, the files need not be read again.
/// </summary>
/// <param name="isKept">False for a temporary dataset, which need never reach the disk.</param>
internal sealed partial class PartStore(Workspace workspace, bool isKept)
{
    private readonly ConcurrentBag<Task> flushes = [];

    /// <summary>Null if no part has been made with this key, or if it has been damaged since.</summary>
    public FinishedPart? Find(string role, string key)
    {
        if (!File.Exists(ListingPath(key)))
        {
            return null;
        }

        var part = FinishedPart.FromListing(role, key, File.ReadLines(ListingPath(key)));
        if (!Directory.Exists(FolderOf(part)) || !PathsOf(part).All(File.Exists))
        {
            return null;
        }

        var stamp = Stamp(part);
        if (File.Exists(StampPath(part.Name)) && File.ReadAllText(StampPath(part.Name)) == stamp)
        {
            return part;
        }

        if (part.Files.Any(file => FileChecksum.OfFile(Path.Combine(FolderOf(part), file.Key)) != file.Value))
        {
            return null;
        }

        BeginFlush(part, stamp);
        return part;
    }

    public void Add(FinishedPart part)
    {
        AtomicFile.WriteText(ListingPath(part.Key), part.Listing);
        BeginFlush(part, Stamp(part));
    }

    /// <summary>Returns once every part that was found or added would outlast a power cut.</summary>
    public void WaitForDisk() => Task.WhenAll(flushes).GetAwaiter().GetResult();

    public void RemoveAllBut(IReadOnlySet<string> names)
    {
        var parts = new DirectoryInfo(workspace.Data).GetDirectories().Where(folder => PartName().IsMatch(folder.Name));
        foreach (var part in parts.Where(part => !names.Contains(part.Name)))
        {
            File.Delete(StampPath(part.Name));
            part.Delete(recursive: true);
        }

        foreach (var listing in Directory.GetFiles(workspace.Listings))
        {
            var key = Path.GetFileName(listing);
            var role = PartName().Match(key).Groups["role"].Value;
            if (!names.Contains(FinishedPart.FromListing(role, key, File.ReadLines(listing)).Name))
            {
                File.Delete(listing);
            }
        }
    }

    // The disk works while later stages compute. The waiting has its own thread, to leave the pool's to them.
    private void BeginFlush(FinishedPart part, string stamp)
    {
        if (isKept)
        {
            flushes.Add(Task.Factory.StartNew(() => Flush(part, stamp), TaskCreationOptions.LongRunning));
        }
    }

    private void Flush(FinishedPart part, string stamp)
    {
        foreach (var path in PathsOf(part))
        {
            Disk.FlushFile(path);
        }

        Disk.FlushFolder(FolderOf(part));
        Disk.FlushFolder(workspace.Data);
        AtomicFile.WriteText(StampPath(part.Name), stamp);
    }

    private string Stamp(FinishedPart part)
    {
        var files = PathsOf(part).Select(path => new FileInfo(path));
        return Digest.Of(files.Select(file => $"{file.Length} {file.LastWriteTimeUtc.Ticks}"));
    }

    private string FolderOf(FinishedPart part) => Path.Combine(workspace.Data, part.Name);

    private IEnumerable<string> PathsOf(FinishedPart part) =>
        part.Files.Keys.Select(file => Path.Combine(FolderOf(part), file));

    private string ListingPath(string key) => Path.Combine(workspace.Listings, key);

    private string StampPath(string name) => Path.Combine(workspace.Stamps, name);

    [GeneratedRegex("^(?<role>[a-z-]+)-[0-9a-f]{16}$")]
    private static partial Regex PartName();
}
