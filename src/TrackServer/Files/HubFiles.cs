using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Files;

/// <summary>Serves the hub, the manifest and the files that the manifest lists, each once it is verified.</summary>
internal sealed class HubFiles(Catalog catalog, ServerOptions options)
{
    private const int MaxNameLength = 255;

    private readonly string forEver = $"{(options.Token is null ? "public" : "private")}, max-age=31536000, immutable";

    /// <param name="name">That of a file beside the data folder, which a rebuild replaces.</param>
    public static async Task<PublishedFile> OpenEntryAsync(ServedDataset served, string name)
    {
        var build = served.Build();
        try
        {
            return OpenEntry(served, build, name);
        }
        catch (DatasetException error) when (error.Fault != DatasetFault.Unknown)
        {
            return OpenEntry(served, await served.BuildOnceAsync(latest => latest != build), name);
        }
    }

    public async Task SendEntryAsync(HttpContext context, string name)
    {
        using var file = await OpenEntryAsync(catalog[context.RouteValue("dataset")], name);
        await new FileReply(file).SendAsync(context, "no-cache");
    }

    public async Task SendDataAsync(HttpContext context)
    {
        var served = catalog[context.RouteValue("dataset")];
        var part = context.RouteValue("part");
        var name = context.RouteValue("file");
        var path = $"{DatasetLayout.Data}/{part}/{name}";
        using var file = IsPlain(part) && IsPlain(name) ? served.Published.Open(path) : null;

        // The new hub of a rebuild may have named it.
        var build = await served.BuildOnceAsync(latest => file is null || Lists(latest.Manifest, part, path));
        if (file is null && build.Files.Requires(path))
        {
            throw Missing(path);
        }

        if (file is null || !Lists(build.Manifest, part, path))
        {
            throw Refusal.Unknown("The dataset has no such file. Its hub.txt lists the current ones.");
        }

        if (!build.Files.IsKnownIntact(path, file.Stamp))
        {
            // A large file takes seconds, for which no thread of the pool should be held.
            await Task.Factory.StartNew(
                () => build.Files.Verify(path, file.Stamp),
                context.RequestAborted,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }

        await new FileReply(file).SendAsync(context, forEver);
    }

    private static PublishedFile OpenEntry(ServedDataset served, Dataset build, string name)
    {
        if (name != DatasetLayout.Manifest && !build.Files.Requires(name))
        {
            throw Refusal.Unknown($"This dataset is from a release that wrote no {name}. Build it again.");
        }

        var file = served.Published.Open(name) ?? throw Missing(name);
        try
        {
            if (name != DatasetLayout.Manifest)
            {
                build.Files.Verify(name, file.Stamp);
            }
            else if (!served.HasReadManifest(file.Stamp))
            {
                throw DatasetException.Changed(name);
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static bool Lists(Manifest manifest, string part, string path) =>
        manifest.Files?.ContainsKey(path) ?? manifest.Parts.Values.Concat(manifest.EarlierParts).Contains(part);

    private static bool IsPlain(string name) =>
        name.Length <= MaxNameLength
        && !name.StartsWith('.')
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_');

    private static DatasetException Missing(string path) =>
        DatasetException.Damaged(path, "it is missing or is a link");
}
