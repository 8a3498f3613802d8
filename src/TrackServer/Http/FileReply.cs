using Microsoft.AspNetCore.Http.Headers;
using Microsoft.Net.Http.Headers;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.TrackServer.Http;

/// <summary>
/// An open file, sent whole or by range and never compressed. Size, date and bytes all come from the one handle, so they
/// agree even while a build replaces the file.
/// </summary>
internal sealed class FileReply
{
    private const int PieceSize = 1 << 17;

    private readonly SafeFileHandle file;
    private readonly string name;
    private readonly DateTimeOffset written;
    private readonly string writtenText;
    private readonly string tag;

    public FileReply(SafeFileHandle file, string name)
    {
        var exactly = File.GetLastWriteTimeUtc(file);
        (this.file, this.name, Length) = (file, name, RandomAccess.GetLength(file));
        written = exactly.AddTicks(-(exactly.Ticks % TimeSpan.TicksPerSecond));
        (writtenText, tag) = (HeaderUtilities.FormatDate(written), $"\"{exactly.Ticks:x}-{Length:x}\"");
    }

    public long Length { get; }

    private string ContentType => Path.GetExtension(name.AsSpan()) switch
    {
        ".html" => Replies.HtmlType,
        ".json" => Replies.JsonType,
        ".txt" or ".sizes" or ".tsv" => Replies.TextType,
        _ => "application/octet-stream",
    };

    public async Task SendAsync(HttpContext context, string cacheControl)
    {
        var (asked, response, headers) = (context.Request.GetTypedHeaders(), context.Response, context.Response.Headers);
        (headers.ETag, headers.LastModified) = (tag, writtenText);
        (headers.AcceptRanges, headers.CacheControl) = ("bytes", cacheControl);
        if (IsAlreadyKnown(asked))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        var (start, end) = (0L, Length);
        if (RangeOf(asked) is { } range)
        {
            (start, end) = range.From is { } from
                ? (from, Math.Min(range.To ?? Length, Length - 1) + 1)
                : (Math.Max(0, Length - range.To!.Value), Length);
            if (start >= end)
            {
                headers.ContentRange = $"bytes */{Length}";
                throw new HttpFailure(
                    StatusCodes.Status416RangeNotSatisfiable, $"The range lies beyond the file's {Length} bytes.");
            }

            response.StatusCode = StatusCodes.Status206PartialContent;
            headers.ContentRange = $"bytes {start}-{end - 1}/{Length}";
        }

        (response.ContentType, response.ContentLength) = (ContentType, end - start);
        if (!HttpMethods.IsHead(context.Request.Method))
        {
            await CopyAsync(context, start, end);
        }
    }

    private bool IsAlreadyKnown(RequestHeaders asked) => asked.Headers.IfNoneMatch.Count > 0
        ? asked.IfNoneMatch.Any(known => known.Tag == tag || known.Tag == "*")
        : asked.IfModifiedSince == written;

    // HTTP lets a server answer several ranges, or a malformed one, with the whole file.
    private RangeItemHeaderValue? RangeOf(RequestHeaders asked) =>
        asked.Range is { Ranges.Count: 1 } range && range.Unit == "bytes"
            && (asked.Headers.IfRange is not [var version] || version == tag || version == writtenText)
            ? range.Ranges.Single()
            : null;

    private async Task CopyAsync(HttpContext context, long start, long end)
    {
        var body = context.Response.BodyWriter;
        await context.Response.StartAsync();
        while (start < end)
        {
            var size = (int)Math.Min(PieceSize, end - start);
            var read = RandomAccess.Read(file, body.GetSpan(size)[..size], start);
            body.Advance(read > 0 ? read : throw DatasetException.Damaged(name, "it was cut short while being sent"));
            start += read;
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
