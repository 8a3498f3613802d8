using System.Collections.Concurrent;
using PhyloEpi.Tracks.TrackServer.Api;
using PhyloEpi.Tracks.TrackServer.Calls;
using Prometheus;

namespace PhyloEpi.Tracks.TrackServer.Monitoring;

/// <summary>What Prometheus is told. No label holds a user's text, so the series are few and reveal nothing.</summary>
internal sealed class RequestMetrics
{
    private const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly TrackApi api;
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory metrics;
    private readonly Histogram durations;
    private readonly ConcurrentDictionary<(string Route, int Status), Histogram.Child> series = [];

    public RequestMetrics(TrackApi api)
    {
        this.api = api;
        metrics = Metrics.WithCustomRegistry(registry);
        durations = metrics.CreateHistogram(
            "phyloepi_request_duration_seconds",
            "Requests by route and status.",
            ["route", "status"],
            new HistogramConfiguration { Buckets = [0.001, 0.01, 0.1, 1, 10] });
    }

    public void Count(string route, int status, TimeSpan took) =>
        series.GetOrAdd((route, status), NewSeries).Observe(took.TotalSeconds, Exemplar.None);

    public async Task SendAsync(HttpContext context)
    {
        var cache = api.Cache.Statistics;
        var damaged = (await api.Catalog.ConditionsAsync()).Count(condition => condition.Problem is not null);
        metrics.CreateGauge("phyloepi_heavy_calls", "Heavy calls in progress.").Set(api.Heavy.InProgress);
        metrics.CreateGauge("phyloepi_cache_bytes", "Cached answers' size.").Set(cache.CurrentEstimatedSize ?? 0);
        metrics.CreateCounter("phyloepi_cache_hits_total", "Answers found in the cache.").IncTo(cache.TotalHits);
        metrics.CreateCounter("phyloepi_cache_misses_total", "Answers not found in it.").IncTo(cache.TotalMisses);
        metrics.CreateGauge("phyloepi_damaged_datasets", "Datasets with a damaged file.").Set(damaged);

        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text, context.RequestAborted);
        await context.SendAsync(text.ToArray(), ContentType);
    }

    private Histogram.Child NewSeries((string Route, int Status) labels) =>
        durations.WithLabels(labels.Route, $"{labels.Status}");
}
