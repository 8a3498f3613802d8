using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.WebUtilities;

namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>The ways of sending a reply that is not a file.</summary>
internal static class Replies
{
    public const string JsonType = "application/json; charset=utf-8";
    public const string TextType = "text/plain; charset=utf-8";
    public const string HtmlType = "text/html; charset=utf-8";

    public static Task SendTextAsync(this HttpContext context, string text, string type = TextType) =>
        context.SendAsync(Encoding.UTF8.GetBytes(text), type);

    public static Task SendJsonAsync(this HttpContext context, JsonNode node) =>
        context.SendJsonAsync(json => node.WriteTo(json));

    public static Task SendJsonAsync(this HttpContext context, Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            write(json);
        }

        buffer.Write("\n"u8);
        return context.SendAsync(buffer.WrittenMemory, JsonType);
    }

    /// <summary>In the shape of UCSC's errors, on every route.</summary>
    public static Task SendErrorAsync(this HttpContext context, int status, string message)
    {
        var headers = context.Response.Headers;
        context.Response.StatusCode = status;
        headers.ETag = default;
        headers.LastModified = default;
        headers.ContentDisposition = default;
        headers.WWWAuthenticate = status == StatusCodes.Status401Unauthorized ? "Bearer" : null;
        headers.RetryAfter = status == StatusCodes.Status429TooManyRequests ? "1" : null;
        return context.SendJsonAsync(new JsonObject
        {
            ["error"] = message,
            ["statusCode"] = status,
            ["statusMessage"] = ReasonPhrases.GetReasonPhrase(status),
        });
    }

    public static async Task SendAsync(this HttpContext context, ReadOnlyMemory<byte> body, string type)
    {
        var response = context.Response;
        response.ContentType = type;
        response.ContentLength = body.Length;
        response.Headers.CacheControl = "no-cache";
        if (!HttpMethods.IsHead(context.Request.Method))
        {
            await context.WaitForClientAsync(response.BodyWriter.WriteAsync(body));
        }
    }

    /// <summary>
    /// Sends a heavy call's answer as it is made. Nothing is sent before the first piece, so an error there still gets
    /// its status.
    /// </summary>
    public static async Task StreamAsync(
        this HttpContext context, IEnumerable<ReadOnlyMemory<byte>> pieces, string type, HeavyCalls heavy)
    {
        heavy.Admit(context);
        using var piece = pieces.GetEnumerator();
        context.Response.ContentType = type;
        context.Response.Headers.CacheControl = "no-cache";
        var wantsBody = !HttpMethods.IsHead(context.Request.Method);
        while (await heavy.StepAsync(piece.MoveNext, context.RequestAborted) && wantsBody)
        {
            await context.WaitForClientAsync(context.Response.BodyWriter.WriteAsync(piece.Current));
        }
    }

    /// <summary>Kestrel's least data rate would let a stalled client live for hours on what it read before.</summary>
    public static async ValueTask WaitForClientAsync(this HttpContext context, ValueTask<FlushResult> sending)
    {
        try
        {
            _ = sending.IsCompleted ? await sending : await sending.AsTask().WaitAsync(Call.Of(context).Patience);
        }
        catch (TimeoutException)
        {
            context.Abort();
            throw new OperationCanceledException();
        }
    }
}
