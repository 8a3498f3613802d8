using System.Net.Http.Headers;
using System.Text.Json;
using Google.Protobuf;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.TrackServer;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Cli;

/// <summary>A table as a server prints it, which is with the code that prints a folder's.</summary>
internal sealed class RemoteTable : IDisposable
{
    private const int PieceSize = 1 << 16;

    private readonly HttpClient client = new() { Timeout = TimeSpan.FromMinutes(10) };
    private readonly HttpResponseMessage response;
    private readonly string server;

    /// <param name="dataset">The URL of its viewer or of its hub.</param>
    public RemoteTable(Uri dataset, string? token, IPagedRequest request, TextFormat format)
    {
        // Errors name the server alone, since the path may be the secret one.
        server = dataset.Authority;
        using var post = new HttpRequestMessage(HttpMethod.Post, DownloadUrl(dataset, request, format))
        {
            Content = new StringContent(JsonFormatter.Default.Format(request)),
        };
        post.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        try
        {
            response = client.Send(post, HttpCompletionOption.ResponseHeadersRead);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            throw InputException.In(server, $"no answer ({cause}). Check the URL, and that the server runs.");
        }

        if (!response.IsSuccessStatusCode || !response.Headers.Contains(TrackHost.SimulatedHeader))
        {
            throw Refusal();
        }
    }

    public bool IsSimulated => response.Headers.GetValues(TrackHost.SimulatedHeader).Contains("true");

    public IEnumerable<ReadOnlyMemory<byte>> Pieces()
    {
        using var body = response.Content.ReadAsStream();
        var buffer = new byte[PieceSize];
        for (var size = Read(); size > 0; size = Read())
        {
            yield return buffer.AsMemory(0, size);
        }

        int Read()
        {
            try
            {
                return body.Read(buffer);
            }
            catch (IOException)
            {
                throw InputException.In(
                    server, "the answer was cut off, so the output is incomplete. Ask again, or see the server's log.");
            }
        }
    }

    public void Dispose()
    {
        response.Dispose();
        client.Dispose();
    }

    private Uri DownloadUrl(Uri dataset, IPagedRequest request, TextFormat format)
    {
        var segments = dataset.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var folders = segments is [.., DatasetLayout.Hub] ? segments[..^1] : segments;
        if (folders is not [.. var prefix, var name])
        {
            throw InputException.In(server, $"the URL names no dataset. Write it as {dataset.Scheme}://{server}/NAME.");
        }

        var file = $"{ResultTable.Of(request).Name}.{format.Extension()}";
        return new Uri(dataset, string.Join('/', ["", .. prefix, "v1", "datasets", name, file]));
    }

    private InputException Refusal()
    {
        try
        {
            using var json = JsonDocument.Parse(response.Content.ReadAsStream());
            return new InputException(json.RootElement.GetProperty("error").ToString());
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            var status = (int)response.StatusCode;
            return InputException.In(
                server, $"its answer (HTTP {status}) is not that of `phyloepi serve`. Check the URL.");
        }
    }
}
