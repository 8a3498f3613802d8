using Microsoft.Net.Http.Headers;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>The routes under <c>/v1/datasets</c>: the contract as JSON, and tables and tracks as downloads.</summary>
internal sealed class ApiRoutes(TrackApi api)
{
    public const string TrackDownloadPath = $"{JsonCall.DatasetPath}/tracks/{{track}}.{{format}}";

    private readonly RequestBinder binder = new(api.Bodies);

    public async Task AnswerAsync(HttpContext context, JsonCall call)
    {
        var request = await binder.BindAsync(context.Request, call.Method.InputType);
        var answer = await call.Answer(api, request, context);
        if (answer.CalculateSize() > HeavyCalls.LargeAnswer)
        {
            api.Heavy.Admit(context);
        }

        await context.SendJsonAsync(json => MessageJson.Write(json, answer));
    }

    public async Task SendTableAsync(HttpContext context, JsonCall call)
    {
        var format = FormatOf(context);
        var request = (V1.IPagedRequest)await binder.BindAsync(context.Request, call.Method.InputType);
        var query = api.Ask(request);
        var pieces = query.Print(format, context.RequestAborted);
        await DownloadAsync(context, query.Dataset, ResultTable.Of(request).Name, format, pieces);
    }

    public async Task SendTrackAsync(HttpContext context)
    {
        var format = FormatOf(context);
        var track = context.RouteValue("track");

        // A site is asked for with just what is needed here: one place.
        var place = (V1.ExplainRequest)await binder.BindAsync(context.Request, V1.ExplainRequest.Descriptor);
        var build = api.Catalog[place.Dataset].Build();
        var pieces = TrackText.Of(build, track, format, place.Region, place.Interval);
        await DownloadAsync(context, build, track, format, pieces);
    }

    private static TextFormat FormatOf(HttpContext context)
    {
        var extension = context.RouteValue("format");
        var isWord = extension.All(char.IsAsciiLetter);
        return isWord && Enum.TryParse<TextFormat>(extension, ignoreCase: true, out var format)
            ? format
            : throw HttpFailure.NoSuchPath();
    }

    private Task DownloadAsync(
        HttpContext context, Dataset build, string name, TextFormat format, IEnumerable<ReadOnlyMemory<byte>> pieces)
    {
        var isSimulated = build.Manifest.Simulated;
        var disposition = new ContentDispositionHeaderValue("inline");
        disposition.SetHttpFileName($"{(isSimulated ? "simulated-" : "")}{build.Name}-{name}.{format.Extension()}");
        context.Response.Headers.ContentDisposition = disposition.ToString();
        context.Response.Headers[TrackHost.SimulatedHeader] = isSimulated ? "true" : "false";
        return context.StreamAsync(pieces, format == TextFormat.Json ? Replies.JsonType : Replies.TextType, api.Heavy);
    }
}
