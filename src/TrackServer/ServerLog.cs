using Microsoft.Extensions.Logging;

namespace PhyloEpi.Tracks.TrackServer;

/// <summary>All that the server logs.</summary>
internal static partial class ServerLog
{
    [LoggerMessage(1, LogLevel.Information, "{Dataset}: now serving build {BuildId}.")]
    public static partial void NewBuild(this ILogger logger, string dataset, string buildId);

    [LoggerMessage(2, LogLevel.Warning, "{Dataset}: {Problem}")]
    public static partial void Damage(this ILogger logger, string dataset, string problem);

    [LoggerMessage(3, LogLevel.Error, "A request failed.")]
    public static partial void Fault(this ILogger logger, Exception error);
}
