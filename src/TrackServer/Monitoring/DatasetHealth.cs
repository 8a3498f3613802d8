using System.Text.Json.Nodes;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Monitoring;

/// <summary>
/// Up while any dataset opens, so that a load balancer does not drop the sound ones along with a damaged one.
/// </summary>
internal sealed class DatasetHealth(Catalog catalog) : IHealthCheck
{
    public const string Name = "datasets";

    public static Task SendAsync(HttpContext context, HealthReport report)
    {
        JsonNode[] damaged = [.. report.Entries[Name].Data.Keys];
        return context.SendJsonAsync(new JsonObject
        {
            ["status"] = report.Status switch
            {
                HealthStatus.Healthy => "ok",
                HealthStatus.Degraded => "degraded",
                _ => "down",
            },
            ["damaged"] = Call.Of(context).MaySeeData ? new JsonArray(damaged) : null,
        });
    }

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var conditions = await catalog.ConditionsAsync();
        var problems = conditions.Where(condition => condition.Problem is not null)
            .ToDictionary(condition => condition.Name, object (condition) => condition.Problem!);
        if (conditions.All(condition => condition.Build is null))
        {
            return HealthCheckResult.Unhealthy(data: problems);
        }

        return problems.Count > 0 ? HealthCheckResult.Degraded(data: problems) : HealthCheckResult.Healthy();
    }
}
