using System.Xml.Linq;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Hub;

/// <summary>The tracks' names, colours, order and scales for IGV desktop, which has no hubs before 3.0.</summary>
internal static class IgvSession
{
    private const int Version = 8;
    private const int GraphHeight = 30;

    public static string Of(Manifest manifest)
    {
        // IGV opens every track of a session at once.
        Track[] tracks =
            [.. manifest.Tracks.GroupBy(track => track.Kind).SelectMany(own => own.Take(HubText.MaxTicked))];
        var names = Labels.Distinct(tracks.Select(track => track.ShortLabel), int.MaxValue);
        var files = tracks.Select(track => new XElement("Resource", Attributes(("path", track.Path))));
        var session = new XElement(
            "Session",

            // Without a genome that it knows by name, IGV keeps the one that the user has loaded.
            KnownGenomes.Find(manifest.Genome) is { } known ? new XAttribute("genome", known.Name) : null,
            Attributes(("locus", manifest.DefaultPosition), ("version", Version)),
            new XElement("Resources", files),
            new XElement("Panel", Attributes(("name", "DataPanel")), tracks.Zip(names, Describe)));
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{session}\n";
    }

    private static XElement Describe(Track track, string name) => new(
        "Track",
        Attributes(("id", track.Path), ("name", name), ("visible", true)),
        track.Columns is null ? Graph(track) : Items(track));

    private static IEnumerable<XObject> Graph(Track track)
    {
        var (low, high) = track.ViewLimits();
        var colour = track.Settings["color"];
        return
        [
            .. Attributes(
                ("clazz", "org.broad.igv.track.DataSourceTrack"), ("renderer", "BAR_CHART"), ("height", GraphHeight),
                ("color", colour), ("altColor", track.Settings.GetValueOrDefault("altColor", colour)),
                ("autoScale", false), ("windowFunction", "mean")),
            new XElement("DataRange", Attributes(
                ("type", "LINEAR"), ("minimum", low), ("baseline", 0), ("maximum", high), ("drawBaseline", true))),
        ];
    }

    private static IEnumerable<XObject> Items(Track track) => Attributes(
        ("clazz", "org.broad.igv.track.FeatureTrack"), ("displayMode", "COLLAPSED"),
        ("showFeatureNames", track.HasLabels()));

    private static IEnumerable<XObject> Attributes(params (string Name, object Value)[] attributes) =>
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value));
}
