using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>A table of markers may say where each is unmethylated, which shows how its values run.</summary>
internal static class MarkerDirection
{
    private const int EnoughMarkers = 10;
    private const double NearlyAll = 0.9;

    /// <summary>Whether the first markers are read as methylated in their target, against what it says.</summary>
    public static bool IsContradicted(CallLayout layout)
    {
        if (layout.Head?.Header is not { } header)
        {
            return false;
        }

        var (target, direction) = (header.Find("target"), header.Find("direction"));
        double[] excesses = [.. layout.Head.Rows.Where(row => row[direction] == "U")
            .SelectMany(row => layout.Samples.Where(own => own.Label == row[target]), ExcessOverOthers)
            .Where(double.IsFinite)];
        return excesses.Count(excess => excess > 0) >= Math.Max(EnoughMarkers, NearlyAll * excesses.Length);

        double ExcessOverOthers(TextRow row, SampleColumns own)
        {
            var values = layout.Samples.Select(sample => row.Number(sample.Level)).Where(double.IsFinite);
            return (row.Number(own.Level) - values.DefaultIfEmpty().Average()) * (own.Request.IsInverted ? -1 : 1);
        }
    }
}
