using Microsoft.AspNetCore.Http.Headers;
using Microsoft.Net.Http.Headers;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Files;

/// <summary>
/// A file, sent whole or by range and never compressed. docs/serving.md says what the framework's own would cost.
/// </summary>
internal sealed class FileReply
{
    private const int PieceSize = 128 << 10;

    private readonly PublishedFile file;
    private readonly long length;
    private readonly string tag;

    // To the second, as HTTP has it.
    private readonly DateTimeOffset written;
    private readonly string writtenText;

    public FileReply(PublishedFile file)
    {
        var exactly = file.Stamp.Written;
        this.file = file;
        length = file.Stamp.Length;
        tag = $"\"{exactly.Ticks:x}-{length:x}\"";
        written = exactly.AddTicks(-(exactly.Ticks % TimeSpan.TicksPerSecond));
        writtenText = HeaderUtilities.FormatDate(written);
    }

    private string ContentType => Path.GetExtension(file.RelativePath.AsSpan()) switch
    {
        ".html" => Replies.HtmlType,
        ".json" => Replies.JsonType,
        ".xml" => "application/xml",
        ".txt" or ".sizes" or ".tsv" => Replies.TextType,
        _ => "application/octet-stream",
    };

    public async Task SendAsync(HttpContext context, string cacheControl)
    {
        var asked = context.Request.GetTypedHeaders();
        var response = context.Response;
        response.Headers.ETag = tag;
        response.Headers.LastModified = writtenText;
        response.Headers.AcceptRanges = "bytes";
        response.Headers.CacheControl = cacheControl;
        if (IsAlreadyKnown(asked))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        var (start, end) = RangeOf(asked) is { } range ? AcceptRange(response, range) : (0, length);
        response.ContentType = ContentType;
        response.ContentLength = end - start;
        if (!HttpMethods.IsHead(context.Request.Method))
        {
            await CopyAsync(context, start, end);
        }
    }

    private bool IsAlreadyKnown(RequestHeaders asked) => asked.Headers.IfNoneMatch.Count > 0
        ? asked.IfNoneMatch.Any(known => known.Tag == tag || known.Tag == "*")
        : asked.IfModifiedSince == written;

    // HTTP lets a server answer several ranges, or a malformed one, with the whole file.
    private RangeItemHeaderValue? RangeOf(RequestHeaders asked)
    {
        var isOfThisVersion = asked.Headers.IfRange is not [var version] || version == tag || version == writtenText;
        return isOfThisVersion && asked.Range is { Ranges.Count: 1 } range && range.Unit == "bytes"
            ? range.Ranges.Single()
            : null;
    }

    private (long Start, long End) AcceptRange(HttpResponse response, RangeItemHeaderValue range)
    {
        // A range without its first byte counts from the end.
        var start = range.From ?? Math.Max(0, length - range.To!.Value);
        var last = range.From is null ? length - 1 : Math.Min(range.To ?? length, length - 1);
        if (start > last)
        {
            response.Headers.ContentRange = $"bytes */{length}";
            throw new HttpFailure(
                StatusCodes.Status416RangeNotSatisfiable, $"The range lies beyond the file's {length} bytes.");
        }

        response.StatusCode = StatusCodes.Status206PartialContent;
        response.Headers.ContentRange = $"bytes {start}-{last}/{length}";
        return (start, last + 1);
    }

    private async Task CopyAsync(HttpContext context, long start, long end)
    {
        var body = context.Response.BodyWriter;
        await context.Response.StartAsync();
        while (start < end)
        {
            var size = (int)Math.Min(PieceSize, end - start);
            file.Read(body.GetSpan(size)[..size], start);
            body.Advance(size);
            start += size;
            await context.WaitForClientAsync(body.FlushAsync());

            // UCSC asks for the rest of the file, reads what it wants and hangs up.
            if (start < end && context.RequestAborted.IsCancellationRequested)
            {
                context.Abort();
                return;
            }
        }
    }
}
