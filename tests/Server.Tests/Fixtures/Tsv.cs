using System.Globalization;

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

internal static class Tsv
{
    public static string[][] Lines(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t'))];

    public static Dictionary<string, string>[] Rows(string text) =>
        Lines(text) is [var head, .. var rows] ? [.. rows.Select(row => head.Zip(row).ToDictionary())] : [];

    public static double Number(string text) =>
        text == "NA" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);
}
