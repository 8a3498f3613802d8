namespace PhyloEpi.Tracks.Precompute.Machine;

/// <summary>
/// Follows symbolic links as the system does. .NET takes a <c>..</c> as text, which goes astray in a linked folder.
/// </summary>
internal static class RealPath
{
    /// <param name="path">Must exist, which rules out a loop of links.</param>
    public static string Of(string path) => Follow("", Path.GetFullPath(path));

    private static string Follow(string from, string path)
    {
        var root = Path.GetPathRoot(path) ?? "";
        var names = path[root.Length..].Split('/', Path.DirectorySeparatorChar);
        return names.Aggregate(root == "" ? from : root, Step);
    }

    private static string Step(string folder, string name) => name switch
    {
        "" or "." => folder,
        ".." => Path.GetDirectoryName(folder) ?? folder,
        _ when new FileInfo(Path.Combine(folder, name)).LinkTarget is { } target => Follow(folder, target),
        _ => Path.Combine(folder, name),
    };
}
