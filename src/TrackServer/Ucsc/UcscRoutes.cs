using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.TrackServer.Http;
using Stanza = System.Collections.Generic.Dictionary<string, string>;

namespace PhyloEpi.Tracks.TrackServer.Ucsc;

/// <summary>Three routes of UCSC's REST API, in its shapes.</summary>
internal sealed class UcscRoutes(TrackApi api)
{
    public Task ListTracksAsync(HttpContext context)
    {
        var request = new UcscRequest(context.Request, api.Catalog);
        var stanzas = TrackStanzas(request.Dataset);
        var byParent = stanzas.ToLookup(stanza => stanza.GetValueOrDefault("parent")?.Split(' ')[0]);
        var shown = request.Flag("trackLeavesOnly") ? stanzas.Where(stanza => stanza.ContainsKey("bigDataUrl")) : byParent[null];
        return context.SendJsonAsync(json =>
        {
            request.BeginReply(json);
            json.WriteStartObject(request.Genome);
            WriteTracks(json, shown);
            json.WriteEndObject();
            json.WriteEndObject();
        });

        void WriteTracks(Utf8JsonWriter json, IEnumerable<Stanza> tracks)
        {
            foreach (var stanza in tracks)
            {
                json.WriteStartObject(stanza["track"]);
                if (stanza.ContainsKey("compositeTrack"))
                {
                    json.WriteString("compositeContainer", "TRUE");
                }

                foreach (var (key, value) in stanza.Where(setting => setting.Key != "track"))
                {
                    json.WriteString(key, key is "bigDataUrl" or "html" ? request.UrlOf(value) : value);
                }

                WriteTracks(json, byParent[stanza["track"]]);
                json.WriteEndObject();
            }
        }
    }

    public Task ListChromosomesAsync(HttpContext context)
    {
        var request = new UcscRequest(context.Request, api.Catalog);

        // Every track has all the genome's chromosomes, so it is opened only to refuse one that is unknown or damaged.
        using var reader = request["track"] is { } id ? request.Dataset.OpenTrack(request.Track(id)) : null;
        var chromosomes = request.Dataset.Genome.Chromosomes.ToList();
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
            chromosomes.ForEach(chromosome => json.WriteNumber(chromosome.Name, chromosome.Length));
            json.WriteEndObject();
            json.WriteEndObject();
        });
    }

    public Task GetDataAsync(HttpContext context)
    {
        var data = new UcscData(new UcscRequest(context.Request, api.Catalog));
        var pieces = data.Pieces(whenCutShort: () => context.Response.StatusCode = StatusCodes.Status206PartialContent);
        return context.StreamAsync(pieces, Replies.JsonType, api.Heavy);
    }

    // From the hub itself, which alone knows the containers and all settings.
    private static List<Stanza> TrackStanzas(Dataset dataset)
    {
        using var file = HubFiles.OpenEntry(dataset.Folder, DatasetLayout.Hub);
        using var reader = new StreamReader(new FileStream(file, FileAccess.Read));
        return
        [
            .. from text in reader.ReadToEnd().Split("\n\n")
               let lines = text.Split('\n').Select(line => line.Trim().Split(' ', 2)).Where(words => words.Length == 2)
               let stanza = lines.DistinctBy(words => words[0]).ToDictionary(words => words[0], words => words[1])
               where stanza.ContainsKey("track")
               select stanza,
        ];
    }
}
