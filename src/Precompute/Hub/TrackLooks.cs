using System.Globalization;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute.Hub;

/// <summary>A track's settings in the hub, as other browsers need them.</summary>
internal static class TrackLooks
{
    /// <summary>Only of a bigWig.</summary>
    public static (double Low, double High) ViewLimits(this Track track)
    {
        var ends = track.Settings["viewLimits"].Split(':');
        return (Number(ends[0]), Number(ends[1]));

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    /// <summary>Whether a bigBed's items are shown with their names.</summary>
    public static bool HasLabels(this Track track) => track.Settings.GetValueOrDefault("visibility") == "pack";
}
