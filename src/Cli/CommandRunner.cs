using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Cli;

/// <summary>Runs a command, and turns each kind of failure into its message and exit code.</summary>
internal static class CommandRunner
{
    private const int Failed = 1;
    private const int Misused = 2;
    private const int Fault = 70;

    public static async Task<int> RunAsync(RootCommand root, string[] arguments)
    {
        // A file whose name begins with @ is a file, not a list of more arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
        if (parsed.Action is ParseErrorAction)
        {
            foreach (var message in parsed.Errors.Select(error => error.Message).Distinct())
            {
                Console.Error.WriteLine($"error: {message}");
            }

            Console.Error.WriteLine($"See `{NameOf(parsed.CommandResult)} --help`.");
            return Misused;
        }

        try
        {
            // Signals keep their usual effect: a build is safe to kill, and the server handles its own.
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (Exception error)
        {
            var (code, message) = Explain(error);
            Console.Error.WriteLine($"error: {message}");
            return code;
        }
    }

    private static (int Code, string Message) Explain(Exception error) => error switch
    {
        InputException or DatasetException or OperationCanceledException => (Failed, error.Message),
        IOException or UnauthorizedAccessException =>
            (Failed, $"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free space."),

        // This is how .NET reports a file that outgrows a quota or its file system.
        ArgumentOutOfRangeException when error.Message.Contains("too large for the file system") =>
            (Failed, "a file is too large for its file system. Check the free space and any limit on file size."),
        OutOfMemoryException => (Failed, "out of memory. Fewer --threads or a smaller --shard-sites need less."),
        _ => (Fault, $"this is a fault in phyloepi; please report it with the following.\n{error}"),
    };

    private static string NameOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{NameOf(parent)} {result.Command.Name}" : "phyloepi";
}
