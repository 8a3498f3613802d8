namespace PhyloEpi.Tracks.Datasets;

/// <summary>
/// The names in a dataset's folder. A part is a folder under <see cref="Data"/>, named by a hash of its files and of
/// all that went into them.
/// </summary>
public static class DatasetLayout
{
    public const string Manifest = "manifest.json";
    public const string Hub = "hub.txt";
    public const string IgvSession = "igv.xml";
    public const string JBrowseConfig = "jbrowse.json";
    public const string Data = "data";

    /// <summary>Unfinished stages and the build's lock. It is not part of the published dataset.</summary>
    public const string Work = ".phyloepi";

    public const string CallsPart = "calls";
    public const string ChecksPart = "checks";
    public const string SitesPart = "sites";
    public const string ContextPart = "context";
    public const string EstimatesPart = "estimates";

    /// <summary>What genome browsers open. A rebuild replaces them; older datasets have only the hub.</summary>
    public static IReadOnlyList<string> Entries { get; } = [Hub, IgvSession, JBrowseConfig];

    public static PartFile Model { get; } = new("model", "model.json");

    public static PartFile CountModel { get; } = new("count-model", "model.json");

    /// <summary>Only in a dataset of arrays.</summary>
    public static PartFile Probes { get; } = new(CallsPart, "probes.arrow");

    public static PartFile Genes { get; } = new(ContextPart, "genes.arrow");

    public static PartFile Islands { get; } = new(ContextPart, "islands.arrow");

    public static PartFile Regions { get; } = new("regions", "regions.arrow");

    public static PartFile Changes { get; } = new("changes", "changes.arrow");

    public static PartFile FeatureSets { get; } = new("features", "features.arrow");

    public static PartFile Background { get; } = new("enrichment", "background.arrow");

    public static PartFile Enrichment { get; } = Background with { Name = "enrichment.arrow" };

    public static PartFile Members { get; } = Background with { Name = "members.arrow" };

    public static PartFile ChromSizes { get; } = new("pages", "chrom.sizes");

    public static PartFile Report { get; } = new("report", "report.html");

    /// <summary>Only in a dataset built with a 2bit reference.</summary>
    public static PartFile Sequence { get; } = new("sequence", "genome.2bit");

    /// <summary>A file's place relative to the dataset's folder, and so to its hub.</summary>
    public static string PathOf(string partFolder, string file) => $"{Data}/{partFolder}/{file}";
}

public sealed record PartFile(string Part, string Name);
