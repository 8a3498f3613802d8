using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using PhyloEpi.Tracks.TrackServer.Api;

namespace PhyloEpi.Tracks.Server.Tests.Tables;

/// <summary>What holds for every table, and so for a new one as soon as it is listed.</summary>
public sealed class ResultTableTests(ServedStudy study)
{
    public static TheoryData<string> Tables => [.. ResultTable.All.Select(table => table.Name)];

    [Fact]
    public void EveryCallOfTheContractHasARouteAndAGrpcMethod()
    {
        var calls = V1.TrackService.Descriptor.Methods.Select(method => method.Name).Order().ToList();
        Assert.Equal(calls, JsonCall.All.Select(call => call.Method.Name).Order());
        var service = typeof(GrpcTrackService);
        Assert.All(calls, name => Assert.Equal(service, service.GetMethod(name)!.DeclaringType));
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public async Task ItsTextHasTheRowsOfItsJsonUnderTheNamesOfTheContract(string table)
    {
        var printed = Command.PhyloEpi("query", study.Folder, "--table", table).Succeeded();
        Assert.Equal(printed, await study.Server.TextAsync($"v1/datasets/toy/{table}.tsv"));

        var page = JsonCall.All.Single(call => call.Path == $"{JsonCall.DatasetPath}/{table}").Method.OutputType;
        Assert.Equal((await study.Server.RowsAsync("toy", table, "")).Count, Tsv.Rows(printed).Length);

        // A site's lists are spread over several columns.
        if (table != "sites")
        {
            var fields = page.Fields[1].MessageType.Fields.InDeclarationOrder();
            Assert.Equal(fields.Select(field => field.Name), Tsv.Lines(printed)[0]);
        }
    }
}
