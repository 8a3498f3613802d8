using System.Buffers;
using System.IO.Compression;
using System.IO.Pipelines;
using Google.Protobuf;
using Microsoft.AspNetCore.Http.Features;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>Holds a gRPC request to the limits of a JSON one, before the library parses it.</summary>
internal sealed class GrpcBodies(RequestBodies bodies, Failures failures)
{
    /// <summary>Before each message: whether it is compressed, and its length.</summary>
    public const int FrameHeaderSize = 5;
    public const byte Uncompressed = 0;

    /// <summary>For a call whose request has been parsed.</summary>
    public static void Release(HttpContext context) =>
        (context.Features.Get<IRequestBodyPipeFeature>() as RequestBody)?.Dispose();

    public Task ReceiveAsync(HttpContext context, RequestDelegate next) =>
        RouteKind.Of(context).TakesLargeMessages ? CheckAsync(context, next) : next(context);

    private static bool IsCompressed(ReadOnlySequence<byte> frame) =>
        new SequenceReader<byte>(frame).TryPeek(out var flag) && flag != Uncompressed;

    private static void Check(HttpRequest request, ReadOnlySequence<byte> frame)
    {
        var name = Path.GetFileName(request.Path.Value!.TrimEnd('/'));
        var method = V1.TrackService.Descriptor.FindMethodByName(name) ?? throw HttpFailure.NoSuchPath();
        var sent = PipeReader.Create(frame.Slice(Math.Min(FrameHeaderSize, frame.Length))).AsStream();
        using var message = (IsCompressed(frame), request.Headers.GrpcEncoding.ToString()) switch
        {
            (false, _) => sent,
            (true, "gzip") => new GZipStream(sent, CompressionMode.Decompress),
            (true, _) => new ZLibStream(sent, CompressionMode.Decompress),
        };
        try
        {
            BodyLimits.CheckProtobuf(message, method.InputType);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidDataException)
        {
            throw Refusal.Malformed(
                $"The body is not a {method.InputType.Name} of at most {RequestBodies.MaxMebibytes} MiB.");
        }
    }

    private async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            using var body = await bodies.ReceiveAsync(context, IsCompressed);
            if (body.IsLarge)
            {
                Check(context.Request, body.Bytes);
            }

            context.Features.Set<IRequestBodyPipeFeature>(body);
            await next(context);
        }
        catch (Exception error)
        {
            // Here, so that gRPC-Web still translates the refusal.
            await failures.RefuseAsync(context, error);
        }
    }
}
