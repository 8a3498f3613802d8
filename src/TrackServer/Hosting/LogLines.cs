using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace PhyloEpi.Tracks.TrackServer.Hosting;

/// <summary>A log in the plain lines of the rest of the command. Of the framework, it shows Kestrel's errors.</summary>
internal sealed class LogLines(TextWriter writer, LogLevel least = LogLevel.Information) : ILogger, ILoggerProvider
{
    // The other categories repeat what we report, and some cost time on every request once they are switched on.
    private const string Kestrel = "Microsoft.AspNetCore.Server.Kestrel";

    public ILogger CreateLogger(string categoryName) =>
        categoryName == Kestrel ? new LogLines(writer, LogLevel.Error) : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            var label = logLevel switch { >= LogLevel.Error => "error: ", LogLevel.Warning => "warning: ", _ => "" };
            writer.WriteLine($"{label}{formatter(state, exception)} {exception}".TrimEnd());
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}
