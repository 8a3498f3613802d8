using System.Threading.RateLimiting;

namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>
/// Admits a limited number of long calls. They take turns at the processors step by step and leave one free, so that
/// neither they nor their slow clients hold up browsers and small queries. Whether a call is heavy often shows only in
/// its answer, so this cannot be middleware.
/// </summary>
internal sealed class HeavyCalls(int limit) : IDisposable
{
    /// <summary>An answer of more bytes is heavy while it is sent, which bounds what slow clients hold.</summary>
    public const int LargeAnswer = 256 << 10;

    private readonly ConcurrencyLimiter admissions = new(new ConcurrencyLimiterOptions { PermitLimit = limit });
    private readonly SemaphoreSlim processors = new(Math.Max(1, Environment.ProcessorCount - 1));

    public long InProgress => limit - admissions.GetStatistics()!.CurrentAvailablePermits;

    /// <summary>Counts the call as heavy until it ends. Refuses it at once if the limit is reached.</summary>
    public void Admit(HttpContext context)
    {
        var call = Call.Of(context);
        if (call.Admission is not null)
        {
            return;
        }

        var lease = admissions.AttemptAcquire();
        call.Admission = lease.IsAcquired ? lease : throw new HttpFailure(
            StatusCodes.Status429TooManyRequests,
            $"The server is busy with {limit} heavy calls. Try again in a moment.");
    }

    /// <summary>Does one step of an admitted call's work, when its turn comes.</summary>
    public async Task<T> StepAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await processors.WaitAsync(cancellation);
        try
        {
            return work();
        }
        finally
        {
            processors.Release();
        }
    }

    public void Dispose()
    {
        admissions.Dispose();
        processors.Dispose();
    }
}
