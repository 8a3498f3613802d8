using System.Globalization;
using System.IO.Compression;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Compatibility;

/// <summary>
/// Each archive holds a simulated study, the dataset that a release built from it, and what that release printed.
/// The report, which holds third-party code, is left out. From format 2 on, many small sequences share a file.
/// Later releases may add columns, but must give the same values in the old ones.
/// </summary>
public sealed class ReleasedFormatTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<int> Versions => [.. Enumerable.Range(1, Manifest.CurrentFormatVersion)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Versions))]
    public void ADatasetOpensWhole(int version)
    {
        Extract(version);
        var dataset = Dataset.Open(folder["dataset"]);

        AssertAsPrinted("sites.tsv", Builds.Query(dataset, "--posteriors"));
        AssertAsPrinted("regions.tsv", Builds.Query(dataset, "--table", "regions"));
        var changes = Builds.Query(dataset, "--table", "changes");
        AssertAsPrinted("changes.tsv", changes);
        Assert.Equal(
            changes.OrderBy(change => double.Parse(change["q_value"], CultureInfo.InvariantCulture)),
            Builds.Query(dataset, "--table", "changes", "--ranked"));
        Assert.Contains("countModel", Command.PhyloEpi("model", dataset.Folder).Succeeded());
        Assert.All(dataset.Shards, shard =>
        {
            using var calls = dataset.OpenCalls(shard);
            Assert.Equal(shard.Sites, calls.Read(..).Total[^1].Length);
        });
    }

    [Fact]
    public void TheSamplesAndBranchesOfTheFirstFormatAreListedAsUnchecked()
    {
        Extract(version: 1);
        var dataset = Dataset.Open(folder["dataset"]);

        var samples = Builds.Query(dataset, "--table", "samples");
        Assert.Equal(dataset.Manifest.Rows.Select(file => file.File), samples.Select(sample => sample["file"]));
        Assert.Equal(dataset.Manifest.Rows.Select(file => $"{file.Kept}"), samples.Select(sample => sample["sites"]));
        Assert.All(samples, sample => Assert.Equal("false", sample["checked"]));

        var branches = Builds.Query(dataset, "--table", "branches");
        int Total(string column) => branches.Sum(branch => int.Parse(branch[column], CultureInfo.InvariantCulture));
        Assert.Equal(dataset.Manifest.Totals.Changes, Total("gains") + Total("losses"));
        Assert.All(branches, branch => Assert.Equal("NA", branch["support"]));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void AParameterFileGivesTheSameStates(int version)
    {
        Extract(version);
        string[] genome = version == 1 ? ["mm9"] : ["draft", "--chrom-sizes", folder["calls/draft.sizes"]];
        string[] study =
            ["--samples", folder["calls/samples.tsv"], "--tree", folder["calls/lineage.nwk"], "--genome", .. genome];

        var rebuilt = Builds.Run(folder["dataset"], study, "--params", folder["model.json"]);

        Assert.Equal(Manifest.CurrentFormatVersion, Dataset.Open(folder["dataset"]).Manifest.FormatVersion);
        Assert.Contains(rebuilt.Manifest.Notes, note => note.Contains("The count model was not fitted"));
        AssertAsPrinted("sites.tsv", Builds.Query(rebuilt), column =>
            column.EndsWith(".state", StringComparison.Ordinal) || column == "category");
    }

    private void Extract(int version) => ZipFile.ExtractToDirectory(
        Repository.File($"tests/Pipeline.Tests/Compatibility/format-{version}.zip"), folder.Path);

    private void AssertAsPrinted(
        string file, List<Dictionary<string, string>> rows, Func<string, bool>? isCompared = null)
    {
        var printed = Builds.Rows(File.ReadAllText(folder[file]));
        string[] columns = [.. printed[0].Keys.Where(isCompared ?? (_ => true))];

        Assert.Equal(printed.Select(Cells), rows.Select(Cells));

        string Cells(Dictionary<string, string> row) => string.Join('\t', columns.Select(column => row[column]));
    }
}
