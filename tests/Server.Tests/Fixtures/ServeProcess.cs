using System.Diagnostics;

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

/// <summary><c>serve</c> or <c>demo</c> as a user starts it.</summary>
internal sealed class ServeProcess : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errors;

    /// <param name="variables">For its environment, as NAME=value.</param>
    public ServeProcess(string[] arguments, params string[] variables)
    {
        process = Command.Start("env", [.. variables, Command.PhyloEpiPath, .. arguments]);
        errors = process.StandardError.ReadToEndAsync();
        while (!Output.Contains("Ctrl-C", StringComparison.Ordinal))
        {
            Output += (process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(errors.Result)) + "\n";
        }
    }

    public string Output { get; } = "";

    /// <summary>The most memory that it has had so far.</summary>
    public long PeakBytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
    }

    /// <summary>The address that was printed after a label.</summary>
    public string this[string label] =>
        Output.Split('\n').Select(line => line.Trim())
            .First(line => line.StartsWith(label, StringComparison.Ordinal))[label.Length..].Trim().Split(' ')[0];

    public CommandResult Terminate()
    {
        Command.Run("sh", "-c", $"kill {process.Id}").Succeeded();
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)));
        return new CommandResult(process.ExitCode, Output, errors.Result);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
