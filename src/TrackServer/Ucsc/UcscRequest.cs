using System.Diagnostics;
using System.Net;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;
using PhyloEpi.Tracks.TrackServer.Api;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Ucsc;

/// <summary>
/// The parameters of one of UCSC's routes, and the dataset that they choose. As at UCSC, an unknown name is a bad
/// request.
/// </summary>
internal sealed class UcscRequest
{
    public const string TracksPath = "/list/tracks";
    public const string ChromosomesPath = "/list/chromosomes";
    public const string DataPath = "/getData/track";
    public const string SchemaPath = "/list/schema";
    public const string GenomesPath = "/list/hubGenomes";
    public const string SearchPath = "/search";

    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["genome"] = "the assembly, or the name of a dataset",
        ["track"] = $"one of those that {TracksPath} lists",
        ["hubUrl"] = "the URL of a hub of this server",
        ["search"] = "the beginning of a name",
    };

    private readonly Dictionary<string, string> values = [];
    private readonly string hubFolder;
    private readonly bool measuresTiming;
    private readonly long begun = Stopwatch.GetTimestamp();

    public UcscRequest(HttpRequest http, string path, Catalog catalog)
    {
        var (required, optional) = ParametersByPath[path];
        string[] allowed = [.. required, .. optional];
        var query = (http.QueryString.Value ?? "").TrimStart('?');
        foreach (var pair in query.Split([';', '&'], StringSplitOptions.RemoveEmptyEntries))
        {
            var sides = pair.Split('=', 2);
            var name = WebUtility.UrlDecode(sides[0]);
            var value = WebUtility.UrlDecode(sides.ElementAtOrDefault(1) ?? "");
            values[name] = allowed.Contains(name) ? value : throw Refusal.NotOneOf("parameter", name, allowed);
        }

        if (Array.Find(required, name => this[name] is null) is { } missing)
        {
            throw Refusal.Malformed($"Give {missing}: {Meanings[missing]}.");
        }

        measuresTiming = Flag("measureTiming");
        Genome = this["genome"] ?? "";
        Dataset = this["hubUrl"] is { } url ? ByHub(catalog, url) : ByGenome(catalog);

        // So that damage is put down to this dataset.
        http.RouteValues["dataset"] = Dataset.Name;
        hubFolder = this["hubUrl"] is { } hub
            ? hub[..^DatasetLayout.Hub.Length]
            : $"{http.RootUrl()}{Uri.EscapeDataString(Dataset.Name)}/";
    }

    public static Dictionary<string, (string[] Required, string[] Optional)> ParametersByPath { get; } = new()
    {
        [TracksPath] = (["genome"], ["hubUrl", "trackLeavesOnly", "measureTiming"]),
        [ChromosomesPath] = (["genome"], ["hubUrl", "track", "measureTiming"]),
        [SchemaPath] = (["genome", "track"], ["hubUrl", "measureTiming"]),
        [GenomesPath] = (["hubUrl"], ["measureTiming"]),
        [SearchPath] = (["genome", "search"], ["hubUrl", "categories", "measureTiming"]),
        [DataPath] = (
            ["genome", "track"],
            ["hubUrl", "chrom", "start", "end", "maxItemsOutput", "jsonOutputArrays", "measureTiming"]),
    };

    /// <summary>As the client wrote it; empty on the route that takes none.</summary>
    public string Genome { get; }

    public Dataset Dataset { get; }

    public string? this[string name] => values.GetValueOrDefault(name) is { Length: > 0 } value ? value : null;

    public bool Flag(string name) => this[name] switch
    {
        "1" or "true" => true,
        null or "0" or "false" => false,
        var other => throw Refusal.NotOneOf($"parameter {name}", other, ["0", "1"]),
    };

    public int? Integer(string name) => this[name] is { } text ? RequestBinder.Integer(name, text) : null;

    public Track Track(string id)
    {
        var tracks = Dataset.Manifest.Tracks;
        return tracks.FirstOrDefault(track => track.Id == id) ?? throw Refusal.Malformed(
            $"{Wording.Quote(id)} is no track with data. {Wording.Nearest(id, tracks.Select(track => track.Id))}");
    }

    public string UrlOf(string relativePath) => hubFolder + relativePath;

    /// <summary>Opens the reply's object, with the fields that all have.</summary>
    public void BeginReply(Utf8JsonWriter json)
    {
        var now = DateTimeOffset.UtcNow;
        json.WriteStartObject();
        json.WriteString("downloadTime", $"{now:yyyy:MM:ddTHH:mm:ss}Z");
        json.WriteNumber("downloadTimeStamp", now.ToUnixTimeSeconds());
        json.WriteString("dataTime", $"{Dataset.Manifest.Built.UtcDateTime:s}");
        json.WriteNumber("dataTimeStamp", Dataset.Manifest.Built.ToUnixTimeSeconds());
        if (this["hubUrl"] is { } hub)
        {
            json.WriteString("hubUrl", hub);
        }

        // Only where it applies, so that a real dataset's replies have UCSC's keys alone.
        if (Dataset.Manifest.Simulated)
        {
            json.WriteBoolean("simulated", true);
        }
    }

    public void EndReply(Utf8JsonWriter json)
    {
        if (measuresTiming)
        {
            json.WriteNumber("totalTimeMs", (long)Stopwatch.GetElapsedTime(begun).TotalMilliseconds);
        }

        json.WriteEndObject();
    }

    // A hub's URL is only read for the dataset's name, never fetched.
    private Dataset ByHub(Catalog catalog, string url)
    {
        var name = url.Split('/') is [.., var folder, DatasetLayout.Hub] ? Uri.UnescapeDataString(folder) : "";
        var named = catalog.Find(name)?.Build() ?? throw Refusal.Malformed("hubUrl is not a hub of this server.");
        return Genome == "" || IsOnGenome(named) || named.Name == Genome
            ? named
            : throw Refusal.Malformed($"That hub is on {named.Genome.Name}, not {Wording.Quote(Genome)}.");
    }

    private Dataset ByGenome(Catalog catalog)
    {
        if (catalog.Find(Genome) is { } named)
        {
            return named.Build();
        }

        return catalog.Usable.Where(IsOnGenome).ToArray() switch
        {
            [var only] => only,
            [] => throw Refusal.Malformed($"There is no dataset on the genome {Wording.Quote(Genome)}."),
            var several => throw Refusal.Malformed(
                $"Several datasets are on {Genome}. Give hubUrl, or one's name as the genome: "
                + $"{Wording.List(several.Select(dataset => dataset.Name))}."),
        };
    }

    private bool IsOnGenome(Dataset dataset) =>
        dataset.Genome.Name == Genome || dataset.Genome.Name == KnownGenomes.Find(Genome)?.Name;
}
