using System.Diagnostics;
using PhyloEpi.Tracks.TrackServer.Monitoring;

namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>The outermost middleware: it turns an exception into a refusal, and counts the request.</summary>
internal sealed class CallFrame(ServerOptions options, Failures failures, Lazy<RequestMetrics> metrics)
{
    public async Task RunAsync(HttpContext context, RequestDelegate next)
    {
        var began = Stopwatch.GetTimestamp();
        var call = new Call(options.Patience);
        context.Features.Set(call);
        try
        {
            await next(context);
        }
        catch (Exception error)
        {
            await failures.RefuseAsync(context, error);
        }
        finally
        {
            call.Admission?.Dispose();
            var status = call.FailureStatus ?? context.Response.StatusCode;
            var took = Stopwatch.GetElapsedTime(began);
            metrics.Value.Count(RouteKind.Of(context).Name, status, took);
        }
    }
}
