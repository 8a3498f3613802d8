using System.Text.Json;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute.Hub;

/// <summary>The tracks for JBrowse 2, which takes neither an assembly nor items' colours from a hub.</summary>
internal static class JBrowseConfig
{
    private const int GraphHeight = 50;
    private const int ItemsHeight = 40;

    // The schemas call the ninth column as UCSC does.
    private const string ItemColour = "jexl:'rgb('+get(feature,'reserved')+')'";

    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n" };

    public static string Of(Manifest manifest)
    {
        var sequence = new { type = "ReferenceSequenceTrack", trackId = "sequence", adapter = Sequence(manifest) };
        var config = new
        {
            assemblies = new[] { new { name = manifest.Genome, sequence } },
            tracks = manifest.Tracks.Select(track => Describe(track, manifest.Genome)),
        };
        return JsonSerializer.Serialize(config, Layout) + "\n";
    }

    private static object Sequence(Manifest manifest) => manifest.PathOf(DatasetLayout.Sequence) is { } twoBit
        ? new { type = "TwoBitAdapter", twoBitLocation = At(twoBit) }
        : new { type = "ChromSizesAdapter", chromSizesLocation = At(manifest.PathOf(DatasetLayout.ChromSizes)!) };

    private static object Describe(Track track, string genome) => new
    {
        type = track.Columns is null ? "QuantitativeTrack" : "FeatureTrack",
        trackId = track.Id,
        name = Labels.Ascii(track.ShortLabel),
        description = Labels.Ascii(track.LongLabel),
        category = HubText.CompositeOf(track.Kind) is { } composite ? new[] { composite.ShortLabel } : [],
        assemblyNames = new[] { genome },
        adapter = track.Columns is null
            ? new { type = "BigWigAdapter", bigWigLocation = At(track.Path) }
            : (object)new { type = "BigBedAdapter", bigBedLocation = At(track.Path) },
        displays = new[] { track.Columns is null ? Graph(track) : Items(track) },
    };

    private static object Graph(Track track)
    {
        var (low, high) = track.ViewLimits();
        var colour = track.Settings["color"];
        var belowZero = track.Settings.GetValueOrDefault("altColor", colour);
        return new
        {
            type = "LinearWiggleDisplay",
            displayId = $"{track.Id}-LinearWiggleDisplay",
            height = GraphHeight,
            minScore = low,
            maxScore = high,
            renderers = new { XYPlotRenderer = new { posColor = $"rgb({colour})", negColor = $"rgb({belowZero})" } },
        };
    }

    private static object Items(Track track) => new
    {
        type = "LinearBasicDisplay",
        displayId = $"{track.Id}-LinearBasicDisplay",
        height = ItemsHeight,
        renderer = new
        {
            type = "SvgFeatureRenderer",
            color1 = ItemColour,
            showLabels = track.HasLabels(),
            displayMode = track.HasLabels() ? "normal" : "collapse",
        },
    };

    private static object At(string path) => new { uri = path, locationType = "UriLocation" };
}
