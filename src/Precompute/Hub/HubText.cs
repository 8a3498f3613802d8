using System.Text;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute.Tracks;

namespace PhyloEpi.Tracks.Precompute.Hub;

/// <summary>The one-file <c>hub.txt</c>. Its URLs are relative, so the folder is a hub wherever it is put.</summary>
internal sealed class HubText
{
    /// <summary>With more cell types than this, only the first are ticked.</summary>
    public const int MaxTicked = 30;

    private const int MaxLongLabel = 76;

    private static readonly Composite[] Composites =
    [
        new(TrackKind.Level, "levels", "Levels", "Observed methylation level in each cell type", "full"),
        new(TrackKind.State, "states", "States", "Observed and imputed state in each cell type", "dense"),
        new(TrackKind.Estimate, "estimates", "Estimates", "Count model: estimated level in each cell type", "hide"),
        new(TrackKind.GainLoss, "gainsAndLosses", "Gain or loss", "Count model: gain or loss on each branch", "hide"),
        new(TrackKind.Features, "features", "Features", "Features given to the build", "dense"),
    ];

    private static readonly Dictionary<string, string> BigWigDefaults =
        new() { ["autoScale"] = "off", ["windowingFunction"] = "mean", ["maxHeightPixels"] = "100:24:8" };

    private static readonly Dictionary<string, string> BigBedDefaults = new() { ["itemRgb"] = "on" };

    private readonly StringBuilder text = new();
    private readonly Dataset dataset;
    private readonly Manifest manifest;
    private readonly Dictionary<string, (string Short, string Long)> labelsById;

    private HubText(Dataset dataset)
    {
        this.dataset = dataset;
        manifest = dataset.Manifest;
        var shortLabels = Labels.Distinct(manifest.Tracks.Select(track => track.ShortLabel), TrackPlan.MaxShortLabel);
        var longLabels = Labels.Distinct(manifest.Tracks.Select(track => track.LongLabel), MaxLongLabel);
        labelsById = manifest.Tracks.Select(track => track.Id).Zip(shortLabels.Zip(longLabels)).ToDictionary();
    }

    public static string Of(Dataset dataset, string email)
    {
        var hub = new HubText(dataset);
        hub.WriteHead(email);
        foreach (var tracks in dataset.Manifest.Tracks.GroupBy(track => track.Kind))
        {
            if (CompositeOf(tracks.Key) is { } composite)
            {
                hub.WriteComposite(composite, [.. tracks]);
            }
            else
            {
                hub.WriteTrack(tracks.Single(), (int)tracks.Key + 1);
            }
        }

        return hub.text.ToString();
    }

    public static Composite? CompositeOf(TrackKind kind) => Array.Find(Composites, own => own.Kind == kind);

    private void WriteHead(string email)
    {
        Line("hub", $"phyloepi_{TrackPlan.Tag(dataset.Name)}");
        WriteLabels(dataset.Name, $"Methylation dynamics on a cell lineage: {dataset.Name}");
        Line("email", Labels.Short(email, MaxLongLabel));
        Line("descriptionUrl", PageStage.PathOf(manifest, PageStage.About));
        Line("useOneFile", "on");
        text.Append('\n');
        Line("genome", manifest.Genome);
        Line("defaultPos", manifest.DefaultPosition);
        if (manifest.PathOf(DatasetLayout.Sequence) is { } sequence)
        {
            Line("twoBitPath", sequence);
            Line("chromSizes", manifest.PathOf(DatasetLayout.ChromSizes)!);
            Line("organism", manifest.Genome);
            Line("description", manifest.Genome);
            Line("htmlPath", PageStage.PathOf(manifest, PageStage.About));
        }
    }

    private void WriteComposite(Composite composite, Track[] tracks)
    {
        text.Append('\n');
        Line("track", composite.Id);
        Line("compositeTrack", "on");
        WriteLabels(composite.ShortLabel, composite.LongLabel);
        Line("type", tracks[0].HubType());
        Line("html", PageStage.PathOf(manifest, PageStage.PageOf(composite.Kind)));
        Line("visibility", composite.Visibility);
        Line("priority", $"{(int)composite.Kind + 1}");

        // UCSC sorts by tag, so numbering the tags keeps the lineage's order.
        var (group, title) = composite.Kind == TrackKind.Features ? ("file", "File") : ("cellType", "Cell_type");
        var members = Labels.Distinct(tracks.Select(track => track.CellType ?? track.ShortLabel), MaxLongLabel)
            .Select((name, index) => $"{Tag(index)}={name.Replace(' ', '_').Replace('=', '_')}");
        Line("subGroup1", $"{group} {title} {string.Join(' ', members)}");
        Line("sortOrder", $"{group}=+");
        foreach (var (index, track) in tracks.Index())
        {
            WriteTrack(track, index + 1);
            Line("parent", $"{composite.Id} {(index < MaxTicked ? "on" : "off")}");
            Line("subGroups", $"{group}={Tag(index)}");
        }

        static string Tag(int index) => $"c{index:D4}";
    }

    private void WriteTrack(Track track, int priority)
    {
        text.Append('\n');
        Line("track", track.Id);
        Line("shortLabel", labelsById[track.Id].Short);
        Line("longLabel", labelsById[track.Id].Long);
        Line("type", track.HubType());
        Line("bigDataUrl", track.Path);
        Line("html", PageStage.PathOf(manifest, PageStage.PageOf(track.Kind)));
        Line("priority", $"{priority}");
        var usual = track.Columns is null ? BigWigDefaults : BigBedDefaults;
        foreach (var (key, value) in track.Settings.Concat(usual).DistinctBy(setting => setting.Key))
        {
            Line(key, value);
        }
    }

    private void WriteLabels(string shortLabel, string longLabel)
    {
        Line("shortLabel", Labels.Short(TrackPlan.ShortPrefix(manifest) + shortLabel, TrackPlan.MaxShortLabel));
        Line("longLabel", Labels.Short(TrackPlan.LongPrefix(manifest) + longLabel, MaxLongLabel));
    }

    private void Line(string key, string value) =>
        text.Append(key).Append(' ').Append(value.Length > 0 ? value : "_").Append('\n');

    internal sealed record Composite(TrackKind Kind, string Id, string ShortLabel, string LongLabel, string Visibility);
}
