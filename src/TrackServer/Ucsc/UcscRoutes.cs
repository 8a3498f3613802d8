using System.Text;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.TrackServer.Api;
using PhyloEpi.Tracks.TrackServer.Calls;
using PhyloEpi.Tracks.TrackServer.Files;
using Stanza = System.Collections.Generic.Dictionary<string, string>;

namespace PhyloEpi.Tracks.TrackServer.Ucsc;

/// <summary>The routes of UCSC's REST API that apply to a hub, in its shapes.</summary>
internal sealed class UcscRoutes(TrackApi api)
{
    public async Task ListTracksAsync(HttpContext context)
    {
        var request = new UcscRequest(context.Request, UcscRequest.TracksPath, api.Catalog);
        var stanzas = await StanzasAsync(request, "track");
        var byParent = stanzas.ToLookup(stanza => stanza.GetValueOrDefault("parent")?.Split(' ')[0]);
        var leaves = stanzas.Where(stanza => stanza.ContainsKey("bigDataUrl"));
        var shown = request.Flag("trackLeavesOnly") ? leaves : byParent[null];
        await context.SendJsonAsync(json =>
        {
            request.BeginReply(json);
            json.WriteStartObject(request.Genome);
            WriteTracks(json, request, shown, byParent);
            json.WriteEndObject();
            request.EndReply(json);
        });
    }

    public Task ListChromosomesAsync(HttpContext context)
    {
        var request = new UcscRequest(context.Request, UcscRequest.ChromosomesPath, api.Catalog);

        // A track has all the genome's chromosomes, but in name order. It is opened only to refuse a bad one.
        using var reader = request["track"] is { } id ? request.Dataset.OpenTrack(request.Track(id)) : null;
        var chromosomes = request.Dataset.Genome.Chromosomes;
        return context.SendJsonAsync(json =>
        {
            request.BeginReply(json);
            json.WriteString("genome", request.Genome);
            if (request["track"] is { } track)
            {
                json.WriteString("track", track);
            }

            json.WriteNumber("chromCount", chromosomes.Count);
            json.WriteStartObject("chromosomes");
            foreach (var chromosome in chromosomes)
            {
                json.WriteNumber(chromosome.Name, chromosome.Length);
            }

            json.WriteEndObject();
            request.EndReply(json);
        });
    }

    public async Task ListSchemaAsync(HttpContext context)
    {
        var request = new UcscRequest(context.Request, UcscRequest.SchemaPath, api.Catalog);
        var track = request.Track(request["track"]!);
        var stanza = (await StanzasAsync(request, "track")).Find(stanza => stanza["track"] == track.Id);
        await context.SendJsonAsync(json =>
        {
            request.BeginReply(json);
            json.WriteString("genome", request.Genome);
            json.WriteString("track", track.Id);
            WriteSettings(json, request, stanza ?? []);
            UcscColumns.WriteTypes(json, track);
            request.EndReply(json);
        });
    }

    public async Task ListGenomesAsync(HttpContext context)
    {
        var request = new UcscRequest(context.Request, UcscRequest.GenomesPath, api.Catalog);
        var genome = (await StanzasAsync(request, "genome"))[0];
        await context.SendJsonAsync(json =>
        {
            request.BeginReply(json);
            json.WriteStartObject("genomes");
            json.WriteStartObject(genome["genome"]);
            json.WriteString("organism", genome.GetValueOrDefault("organism"));
            json.WriteString("description", genome.GetValueOrDefault("description"));
            json.WriteString("trackDbFile", request["hubUrl"]);
            json.WriteString("twoBitPath", genome.TryGetValue("twoBitPath", out var path) ? request.UrlOf(path) : null);
            json.WriteNull("groups");
            json.WriteString("defaultPos", genome["defaultPos"]);
            json.WriteNumber("orderKey", 0);
            json.WriteEndObject();
            json.WriteEndObject();
            request.EndReply(json);
        });
    }

    public Task SearchAsync(HttpContext context) =>
        context.SendJsonAsync(new UcscSearch(new(context.Request, UcscRequest.SearchPath, api.Catalog)).Write);

    public Task GetDataAsync(HttpContext context)
    {
        var data = new UcscData(new UcscRequest(context.Request, UcscRequest.DataPath, api.Catalog));
        var pieces = data.Pieces(whenCutShort: () => context.Response.StatusCode = StatusCodes.Status206PartialContent);
        return context.StreamAsync(pieces, Replies.JsonType, api.Heavy);
    }

    private static void WriteTracks(
        Utf8JsonWriter json, UcscRequest request, IEnumerable<Stanza> tracks, ILookup<string?, Stanza> byParent)
    {
        foreach (var stanza in tracks)
        {
            json.WriteStartObject(stanza["track"]);
            if (stanza.ContainsKey("compositeTrack"))
            {
                json.WriteString("compositeContainer", "TRUE");
            }

            WriteSettings(json, request, stanza);
            WriteTracks(json, request, byParent[stanza["track"]], byParent);
            json.WriteEndObject();
        }
    }

    private static void WriteSettings(Utf8JsonWriter json, UcscRequest request, Stanza track)
    {
        foreach (var (key, value) in track.Where(setting => setting.Key != "track"))
        {
            json.WriteString(key, key is "bigDataUrl" or "html" ? request.UrlOf(value) : value);
        }
    }

    private static Stanza ParseStanza(string text)
    {
        Stanza settings = [];
        foreach (var line in text.Split('\n'))
        {
            if (line.Trim().Split(' ', 2) is [var key, var value])
            {
                settings.TryAdd(key, value);
            }
        }

        return settings;
    }

    // From the hub itself, which alone knows the containers and all settings.
    private async Task<List<Stanza>> StanzasAsync(UcscRequest request, string kind)
    {
        using var file = await HubFiles.OpenEntryAsync(api.Catalog[request.Dataset.Name], DatasetLayout.Hub);
        var hub = new byte[file.Stamp.Length];
        file.Read(hub, start: 0);
        var stanzas = Encoding.UTF8.GetString(hub).Split("\n\n").Select(ParseStanza);
        return [.. stanzas.Where(stanza => stanza.ContainsKey(kind))];
    }
}
