using System.Buffers;
using System.IO.Pipelines;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http.Features;

namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>
/// Receives the bodies of requests. A large one makes its call heavy, and only a few of those are in memory at once.
/// </summary>
internal sealed class RequestBodies(HeavyCalls heavy) : IDisposable
{
    /// <summary>Room for the most intervals that a request may have.</summary>
    public const int MaxMebibytes = 16;
    public const int MaxBytes = MaxMebibytes << 20;
    public const int SmallBytes = 64 << 10;

    private const int LargeAtOnce = 2;

    // The limit on heavy calls bounds the queue.
    private readonly ConcurrencyLimiter turns =
        new(new ConcurrencyLimiterOptions { PermitLimit = LargeAtOnce, QueueLimit = int.MaxValue });

    /// <param name="mayInflate">Given a small body, whether it could stand for a large one.</param>
    public async ValueTask<RequestBody> ReceiveAsync(
        HttpContext context, Func<ReadOnlySequence<byte>, bool>? mayInflate = null)
    {
        var reader = context.Request.BodyReader;
        var start = await ReadAsync(reader, SmallBytes + 1, context.RequestAborted);
        if (start.Buffer.Length <= SmallBytes && mayInflate?.Invoke(start.Buffer) != true)
        {
            return new RequestBody(reader, start.Buffer, turn: null);
        }

        Advance(reader, start.Buffer.Start, start.Buffer.End);
        heavy.Admit(context);
        var turn = await turns.AcquireAsync(cancellationToken: context.RequestAborted);
        try
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
            patience.CancelAfter(Call.Of(context).Patience);

            // Kestrel refuses a body beyond the limit, so this returns when the body ends.
            var whole = await ReadAsync(reader, MaxBytes + 1, patience.Token);
            return new RequestBody(reader, whole.Buffer, turn);
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    public void Dispose() => turns.Dispose();

    public static void Advance(PipeReader reader, SequencePosition consumed, SequencePosition examined)
    {
        try
        {
            reader.AdvanceTo(consumed, examined);
        }
        catch (IOException)
        {
            // The client hung up, which is no fault of the server's. The call is about to be cancelled.
        }
    }

    private static async ValueTask<ReadResult> ReadAsync(PipeReader reader, int bytes, CancellationToken cancellation)
    {
        try
        {
            return await reader.ReadAtLeastAsync(bytes, cancellation);
        }
        catch (IOException error) when (error is not BadHttpRequestException)
        {
            throw new OperationCanceledException("The client hung up.", error);
        }
    }
}

/// <summary>A whole body, still in Kestrel's buffers. Dispose of it once it is parsed, to make room.</summary>
internal sealed class RequestBody(PipeReader source, ReadOnlySequence<byte> bytes, IDisposable? turn)
    : IRequestBodyPipeFeature, IDisposable
{
    private bool isDisposed;

    public ReadOnlySequence<byte> Bytes => bytes;

    public bool IsLarge => turn is not null;

    public PipeReader Reader { get; } = PipeReader.Create(bytes);

    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            turn?.Dispose();
            RequestBodies.Advance(source, bytes.End, bytes.End);
        }
    }
}
