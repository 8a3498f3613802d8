using System.Buffers.Binary;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1Alpha;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Server.Tests.Fixtures;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Server.Tests.Api;

/// <summary>UCSC's shapes, OpenAPI, service-info, reflection, health and gRPC-Web.</summary>
public sealed class DescriptionTests(ServedStudy study)
{
    private RunningServer Server => study.Server;

    [Fact]
    public async Task UcscListsTracksInTheirContainers()
    {
        var nested = (await Server.JsonAsync("list/tracks?genome=toy"))["toy"]!;
        Assert.Equal(
            ("TRUE", "bigWig 0 1"),
            ((string?)nested["levels"]!["compositeContainer"], (string?)nested["levels"]!["level_B"]!["type"]));
        using var file = await Server.SendAsync(HttpMethod.Head, (string)nested["sites"]!["bigDataUrl"]!);
        Assert.Equal(HttpStatusCode.OK, file.StatusCode);

        var leaves = await Server.JsonAsync(
            $"list/tracks?hubUrl={Server.Host.Url}toy/hub.txt;genome=toy;trackLeavesOnly=1");
        Assert.Equal(
            (await Server.Grpc.ListTracksAsync(new() { Dataset = "toy" })).Tracks.Select(track => track.Id),
            leaves["toy"]!.AsObject().Select(entry => entry.Key));
        Assert.Matches(@"^\d{4}:\d\d:\d\dT\d\d:\d\d:\d\dZ$", (string)leaves["downloadTime"]!);
        var chromosomes = (await Server.JsonAsync("list/chromosomes?genome=toy"))["chromosomes"]!.AsObject();
        Assert.Equal(AwkwardStudy.Chromosomes, chromosomes.Select(entry => (entry.Key, (int)entry.Value!)));
    }

    [Fact]
    public async Task UcscDataComeWholeOrCutShortAsObjectsOrArrays()
    {
        const string Rates = "getData/track?genome=toy&track=rate&maxItemsOutput=";
        await Server.JsonAsync($"{Rates}{AwkwardStudy.Sites.Length}", HttpStatusCode.PartialContent);
        var all = await Server.JsonAsync($"{Rates}{AwkwardStudy.Sites.Length + 1}");
        Assert.Equal(
            AwkwardStudy.Sites.CountBy(site => site.Chrom),
            all["rate"]!.AsObject().Select(entry => KeyValuePair.Create(entry.Key, entry.Value!.AsArray().Count)));
        Assert.Null(all["maxItemsLimit"]);

        var cut = await Server.JsonAsync(
            "getData/track?genome=toy;track=sites;chrom=4;maxItemsOutput=2;jsonOutputArrays=1",
            HttpStatusCode.PartialContent);
        Assert.Equal(
            (2, true, "bigBed 9 +"),
            ((int)cut["itemsReturned"]!, (bool)cut["maxItemsLimit"]!, (string?)cut["trackType"]));
        Assert.Equal(
            cut["columnTypes"]!.AsArray().Select(column => (string?)column!["jsonType"]),
            cut["sites"]![0]!.AsArray().Select(field => field!.GetValueKind().ToString().ToLowerInvariant()));
    }

    [Fact]
    public async Task UcscDescribesATrackAndTheHubAndFindsNames()
    {
        var dataset = await Server.Grpc.GetDatasetAsync(new() { Dataset = "toy" });
        var schema = await Server.JsonAsync("list/schema?genome=toy;track=level_B;measureTiming=1");
        Assert.Equal(["start", "end", "value"], schema["columnTypes"]!.AsArray().Select(own => (string?)own!["name"]));
        Assert.Equal(("B level", dataset.Built), ((string?)schema["shortLabel"], $"{schema["dataTime"]}Z"));
        Assert.InRange((int)schema["totalTimeMs"]!, 0, int.MaxValue);

        var genomes = await Server.JsonAsync($"list/hubGenomes?hubUrl={Server.Host.Url}toy/hub.txt");
        Assert.Equal(dataset.DefaultRegion, (string?)genomes["genomes"]!["toy"]!["defaultPos"]);
        Assert.Null(genomes["totalTimeMs"]);

        var found = await Server.JsonAsync("search?genome=toy;search=rnf");
        var genes = Assert.Single(found["positionMatches"]!.AsArray());
        Assert.Equal("genes", (string?)genes!["trackName"]);
        Assert.Equal(
            ["Rnf2 chr1:20001-30000", "Rnf220 chr1:1001-12000"],
            genes["matches"]!.AsArray().Select(match => $"{match!["posName"]} {match["position"]}"));
    }

    [Theory]
    [InlineData("list/tracks")]
    [InlineData("list/schema?genome=toy")]
    [InlineData("list/hubGenomes")]
    [InlineData("search?genome=toy")]
    [InlineData("list/tracks?genome=hg38")]
    [InlineData("list/tracks?genome=toy;colour=red")]
    [InlineData("list/tracks?genome=toy;hubUrl=other/hub.txt")]
    [InlineData("getData/track?genome=toy;track=levels")]
    [InlineData("getData/track?genome=toy;track=rate;chrom=chr9")]
    [InlineData("getData/track?genome=toy;track=rate;chrom=chr1;start=5")]
    public async Task UcscsErrorsAreBadRequests(string path) =>
        Assert.Equal(
            "Bad Request", (string?)(await Server.JsonAsync(path, HttpStatusCode.BadRequest))["statusMessage"]);

    [Fact]
    public async Task OpenApiDescribesEveryCallAndTheShapeOfItsAnswer()
    {
        var document = await Server.JsonAsync("openapi.json");
        var operations = document["paths"]!.AsObject().ToDictionary(
            path => (string)path.Value!["get"]!["operationId"]!, path => (Path: path.Key, Get: path.Value!["get"]!));
        foreach (var method in TrackService.Descriptor.Methods)
        {
            var (path, get) = operations[method.Name];
            var query = method.Name switch
            {
                "Search" => "?query=R",
                "ExplainSite" => "?region=chr1:1",
                "SummarizeTrack" => "?region=4",
                _ => "",
            };
            Assert.EndsWith(".", (string)get["summary"]!);
            Check(get["responses"]!["200"]!["content"]!["application/json"]!["schema"]!,
                await Server.JsonAsync(path.Replace("{dataset}", "toy").Replace("{track}", "rate") + query));
        }

        void Check(JsonNode schema, JsonNode? value)
        {
            schema = schema["anyOf"]?[value is null ? 1 : 0] ?? schema;
            schema = schema["$ref"] is { } reference
                ? document["components"]!["schemas"]![$"{reference}".Split('/')[^1]]!
                : schema;
            var kind = value?.GetValueKind().ToString().ToLowerInvariant() ?? "null";
            Assert.Equal(
                $"{schema["type"]}".Replace("integer", "number"), kind is "true" or "false" ? "boolean" : kind);
            if (schema["properties"] is JsonObject properties)
            {
                Assert.Equal(properties.Select(entry => entry.Key), value!.AsObject().Select(entry => entry.Key));
                Assert.Equal(properties.Count, schema["required"]!.AsArray().Count);
                properties.ToList().ForEach(entry => Check(entry.Value!, value[entry.Key]));
            }

            (value as JsonArray)?.Take(20).ToList().ForEach(item => Check(schema["items"]!, item));
        }
    }

    [Fact]
    public async Task OpenApiIsValidAndNamesWhatIsRequiredTheFormatsAndThePartialAnswer()
    {
        using var folder = new TempFolder();
        var text = await Server.TextAsync("openapi.json");
        Command.Run("node", "tests/readers/check_openapi.mjs", folder.Write("openapi.json", text)).Succeeded();

        var paths = JsonNode.Parse(text)!["paths"]!;
        IEnumerable<JsonNode> Parameters(string path) => paths[path]!["get"]!["parameters"]!.AsArray()!;
        Assert.Equal(
            ["genome", "track"],
            Parameters("/getData/track").Where(own => own["required"] is not null).Select(own => $"{own["name"]}"));
        Assert.NotNull(paths["/getData/track"]!["get"]!["responses"]!["206"]);
        foreach (var table in ResultTable.All)
        {
            var offered = Parameters($"/v1/datasets/{{dataset}}/{table.Name}.{{format}}").Last()["schema"]!["enum"]!;
            foreach (var format in new[] { "tsv", "json", "bed", "bedgraph" })
            {
                using var reply = await Server.GetAsync($"v1/datasets/toy/{table.Name}.{format}");
                Assert.Equal(reply.IsSuccessStatusCode, offered.AsArray().Any(own => $"{own}" == format));
            }
        }
    }

    [Fact]
    public async Task ServiceInfoHasWhatGa4ghRequires()
    {
        var info = await Server.JsonAsync("service-info");
        JsonNode?[] required =
        [
            info["id"], info["name"], info["version"], info["organization"]!["name"],
            info["type"]!["group"], info["type"]!["artifact"], info["type"]!["version"],
        ];
        Assert.All(required, field => Assert.NotEmpty((string)field!));
        Assert.Equal(Server.Host.Url, new Uri((string)info["organization"]!["url"]!));
    }

    [Fact]
    public async Task GrpcHasReflectionAndHealth()
    {
        using var reflection = new ServerReflection.ServerReflectionClient(Server.Channel).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });
        await reflection.RequestStream.CompleteAsync();
        var services = (await reflection.ResponseStream.ReadAllAsync().SingleAsync()).ListServicesResponse.Service;
        Assert.Contains("phyloepi.v1.TrackService", services.Select(service => service.Name));
        Assert.Equal(
            HealthCheckResponse.Types.ServingStatus.Serving,
            (await new Health.HealthClient(Server.Channel).CheckAsync(new())).Status);
    }

    [Fact]
    public async Task GrpcWebWorksOnTheHttpPort()
    {
        var request = new SitesRequest { Dataset = "toy", Region = "chr1:1-500" };
        using var body = new ByteArrayContent([0, 0, 0, 0, (byte)request.CalculateSize(), .. request.ToByteArray()])
        {
            Headers = { ContentType = new("application/grpc-web+proto") },
        };
        using var response = await Server.Http.PostAsync("phyloepi.v1.TrackService/QuerySites", body);
        var frames = await response.Content.ReadAsByteArrayAsync();
        var end = 5 + BinaryPrimitives.ReadInt32BigEndian(frames.AsSpan(1));
        Assert.Equal(await Server.SitesAsync(request), SitePage.Parser.ParseFrom(frames[5..end]).Sites);
        Assert.Contains("grpc-status: 0", Encoding.ASCII.GetString(frames[end..]));
    }
}
