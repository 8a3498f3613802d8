namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>Writes aside and renames, so that a file is whole or absent however the process ends.</summary>
internal static class AtomicFile
{
    private const int BufferSize = 1 << 18;

    /// <summary>A path in the folder that no other thread or process will choose.</summary>
    public static string AsidePath(string folder) => Path.Combine(folder, $"{Guid.NewGuid():N}.unfinished");

    public static FileStream OpenAside(string aside) =>
        new(aside, FileMode.CreateNew, FileAccess.Write, FileShare.Read, BufferSize);

    /// <param name="writeTo">Writes the file at the path that it is given.</param>
    public static void Create(string path, Action<string> writeTo)
    {
        var aside = AsidePath(Path.GetDirectoryName(path)!);
        try
        {
            writeTo(aside);
            File.Move(aside, path, overwrite: true);
        }
        finally
        {
            File.Delete(aside);
        }
    }

    public static void Write(string path, Action<Stream> write) => Create(path, aside =>
    {
        using var stream = OpenAside(aside);
        write(stream);
    });

    public static void WriteText(string path, string text) => Create(path, aside => File.WriteAllText(aside, text));
}
