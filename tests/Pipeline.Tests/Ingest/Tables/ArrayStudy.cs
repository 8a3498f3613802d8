namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Tables;

/// <summary>Made-up arrays: the probe with the number n has its C at the 0-based position 100 n of chr1.</summary>
internal static class ArrayStudy
{
    public static string Id(int probe) => $"cg{probe:D8}";

    public static IEnumerable<string> Rows(int probes, Func<int, string> values) =>
        Enumerable.Range(1, probes).Select(probe => $"{Id(probe)},{values(probe)}");

    /// <param name="lines">A bar ends a line.</param>
    public static TestStudy WithManifest(this TestStudy study, string lines, string name = "manifest.csv")
    {
        study.Options = study.Options with { Manifest = study.Folder.Write(name, lines.Replace('|', '\n') + "\n") };
        return study;
    }

    public static TestStudy WithManifest(this TestStudy study, int probes) =>
        study.WithManifest(string.Join('|', ["Name,chr,pos", .. Rows(probes, probe => $"chr1,{(100 * probe) + 1}")]));

    /// <summary>Lists the table once for each of the columns, as A, B and so on.</summary>
    /// <param name="lines">A bar ends a line.</param>
    public static TestStudy WithTable(this TestStudy study, string lines, params string[] columns)
    {
        study.Folder.Write("table.txt", lines.Replace('|', '\n') + "\n");
        foreach (var (index, column) in columns.DefaultIfEmpty("").Index())
        {
            study.List("table.txt", $"{(char)('A' + index)}", column: column);
        }

        return study;
    }
}
