using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries;

namespace PhyloEpi.Tracks.TrackServer.Http;

/// <summary>
/// Decides which files are published: the hub, the manifest, and what lies directly in the parts that the manifest lists.
/// </summary>
internal sealed class HubFiles(ServerOptions options)
{
    // A build renames its hub into place a moment before its manifest.
    private static readonly TimeSpan PublishingGap = TimeSpan.FromMilliseconds(200);

    private readonly string forEver = $"{(options.Token is null ? "public" : "private")}, max-age=31536000, immutable";

    public static SafeFileHandle OpenEntry(string folder, string name) =>
        Open(folder, name) ?? throw DatasetException.Damaged(name, "it is missing or is a link");

    public static async Task SendEntryAsync(HttpContext context, ServedDataset served, string name)
    {
        // A hub whose manifest is damaged would only lead to files that are refused.
        served.Build();
        using var file = OpenEntry(served.Folder, name);
        await new FileReply(file, name).SendAsync(context, "no-cache");
    }

    public async Task SendDataAsync(HttpContext context, ServedDataset served, string part, string name)
    {
        var (manifest, path) = (served.Build().Manifest, $"{DatasetLayout.Data}/{part}/{name}");
        if (!Lists(manifest, part) && Directory.Exists(Path.Join(served.Folder, DatasetLayout.Data, part)))
        {
            await Task.Delay(PublishingGap, context.RequestAborted);
            manifest = served.Build().Manifest;
        }

        using var file = Lists(manifest, part) && IsPlain(part) && IsPlain(name) ? Open(served.Folder, path) : null;
        var reply = file is null ? null : new FileReply(file, name);
        if (manifest.Tracks.FirstOrDefault(track => track.Path == path) is { } track && track.Bytes != reply?.Length)
        {
            throw DatasetException.NotWhole(path);
        }

        await (reply ?? throw Refusal.Unknown("The dataset has no such file. Its hub.txt lists the current ones."))
            .SendAsync(context, forEver);
    }

    private static bool Lists(Manifest manifest, string part) =>
        manifest.Parts.Values.Contains(part) || manifest.EarlierParts.Contains(part);

    private static bool IsPlain(string name) =>
        name is [not '.', ..] and { Length: < 256 }
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_');

    // No link below the folder is followed, since it could lead out of it or to a file that is not published.
    private static SafeFileHandle? Open(string folder, string relativePath)
    {
        try
        {
            for (var step = relativePath; step is { Length: > 0 }; step = Path.GetDirectoryName(step))
            {
                if (File.GetAttributes(Path.Join(folder, step)).HasFlag(FileAttributes.ReparsePoint))
                {
                    return null;
                }
            }

            return File.OpenHandle(Path.Join(folder, relativePath), share: FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
