namespace PhyloEpi.Tracks.Queries.Text;

public enum TextFormat
{
    Tsv,
    Json,
    Bed,
    BedGraph,
}

public static class TextFormats
{
    /// <summary>Its name on the command line and at the end of a URL.</summary>
    public static string Extension(this TextFormat format) => format.ToString().ToLowerInvariant();
}
