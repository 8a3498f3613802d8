using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Viewer;
using PhyloEpi.Tracks.TrackServer.Api;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Files;

/// <summary>Makes the viewer's data on demand, at the paths where an exported site has them as files.</summary>
internal sealed class ViewerPieces(TrackApi api)
{
    private const string ContentType = "application/octet-stream";

    public Task SendStudyAsync(HttpContext context)
    {
        var build = api.Catalog[context.RouteValue("dataset")].Build();
        return SendHeavyAsync(context, build, ViewerData.StudyFile, data => data.Study(reword: text => text));
    }

    public Task SendPieceAsync(HttpContext context)
    {
        var buildId = context.RouteValue("build");
        var file = context.RouteValue("file");
        var build = api.Catalog[context.RouteValue("dataset")].Build(buildId);
        if (build.Manifest.BuildId != buildId)
        {
            throw Refusal.Unknown("The dataset has been built again. Reload the page.");
        }

        return ViewerData.IsQuick(file)
            ? context.SendAsync(new ViewerData(build, context.RequestAborted).Make(file), ContentType)
            : SendHeavyAsync(context, build, file, data => data.Make(file));
    }

    private async Task SendHeavyAsync(HttpContext context, Dataset build, string file, Func<ViewerData, byte[]> make)
    {
        var cancellation = context.RequestAborted;
        var key = new StringValue { Value = $"{build.Name}/{file}" };
        var piece = await api.ComputeAsync(build, key, Make, context, cancellation);
        await context.SendAsync(piece.Value.Memory, ContentType);

        BytesValue Make() => new() { Value = ByteString.CopyFrom(make(new ViewerData(build, cancellation))) };
    }
}
