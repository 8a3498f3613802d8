using System.IO.Compression;

namespace PhyloEpi.Tracks.TestSupport;

internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("phyloepi-test-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Writes a file and returns its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Writes text that may be large as a gzip file, and returns its path.</summary>
    public string WriteGzip(string name, IEnumerable<string> pieces)
    {
        using var text = new StreamWriter(new GZipStream(File.Create(this[name]), CompressionLevel.Optimal));
        foreach (var piece in pieces)
        {
            text.Write(piece);
        }

        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
