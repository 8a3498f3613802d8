using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries;

namespace PhyloEpi.Tracks.TrackServer.Ucsc;

/// <summary>The reply of <c>/search</c>: genes, regions and probes by name, under the tracks that show them.</summary>
internal sealed class UcscSearch
{
    private const int MostMatches = 500;

    private readonly UcscRequest request;
    private readonly IGrouping<Track, V1.Match>[] matchesByTrack;

    public UcscSearch(UcscRequest request)
    {
        this.request = request;
        var text = request["search"]!;
        var wanted = request["categories"]?.Split(',');
        matchesByTrack =
        [
            .. from match in NameSearch.Answer(request.Dataset, new() { Query = text, Limit = MostMatches }).Matches
               from track in request.Dataset.Manifest.Tracks
               where track.Kind == KindOf(match)
               where wanted is null || wanted.Contains(track.Id) || wanted.Contains("allTracks")
               group match by track,
        ];
    }

    public void Write(Utf8JsonWriter json)
    {
        request.BeginReply(json);
        json.WriteString("genome", request.Genome);
        json.WriteStartArray("positionMatches");
        foreach (var matches in matchesByTrack)
        {
            json.WriteStartObject();
            json.WriteString("name", matches.Key.Id);
            json.WriteString("trackName", matches.Key.Id);
            json.WriteString("description", matches.Key.LongLabel);
            json.WriteString("vis", "pack");
            json.WriteStartArray("matches");
            foreach (var match in matches)
            {
                json.WriteStartObject();
                json.WriteString("position", $"{match.Chrom}:{match.Start + 1}-{match.End}");
                json.WriteString("hgFindMatches", Uri.EscapeDataString(match.Name));
                json.WriteString("posName", match.Name);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        request.EndReply(json);
    }

    private static TrackKind KindOf(V1.Match match) => match.Kind switch
    {
        "gene" => TrackKind.Genes,
        "region" => TrackKind.DenseRegions,
        _ => TrackKind.Sites,
    };
}
