using PhyloEpi.Tracks.Precompute.Report;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Pipeline.Tests.Pages;

/// <summary>Holds the TypeScript in web/src/generated to its sources, and writes it anew when asked to.</summary>
public sealed class PageTypeTests
{
    private const string Regenerate =
        "UPDATE_PAGE_TYPES=1 dotnet test --project tests/Pipeline.Tests --filter-class '*PageTypeTests'";

    [Fact]
    public void TheReportsTypesAreThoseOfItsRecords() => AssertCurrent(
        "web/src/generated/report.ts",
        "src/Precompute/Report/ReportData.cs",
        RecordTypes.Declare(typeof(ReportData), ReportData.JsonOptions));

    [Fact]
    public void TheViewersTypesAreThoseOfTheProto() => AssertCurrent(
        "web/src/generated/api.ts",
        "protos/phyloepi/v1/tracks.proto",
        ProtoTypes.Declare(TrackService.Descriptor));

    private static void AssertCurrent(string file, string source, IEnumerable<string> declarations)
    {
        var path = Repository.File(file);
        var header = $"// Generated from {source}, which explains the fields. After a change there, run\n"
            + $"// {Regenerate}\n";
        var current = string.Join('\n', [header, .. declarations]);
        if (Environment.GetEnvironmentVariable("UPDATE_PAGE_TYPES") == "1")
        {
            File.WriteAllText(path, current);
        }

        Assert.True(File.ReadAllText(path) == current, $"{file} is out of date. Run: {Regenerate}");
    }
}
