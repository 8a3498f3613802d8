using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute;
using PhyloEpi.Tracks.Precompute.Simulation;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class DemoCommand
{
    private const string Description = "Simulate mouse blood with a dynamic cluster in Rnf220, build it and serve it.";

    public static Command Create()
    {
        var arguments = new ServeArguments();
        var command = new Command("demo", Description).With(arguments.All);
        command.SetAction(parsed => RunAsync(arguments, parsed));
        return command;
    }

    private static async Task RunAsync(ServeArguments arguments, ParseResult parsed)
    {
        var options = arguments.Read(parsed, mayMovePort: true);

        // From here on a signal waits for the short build, so that the scratch folder is always removed.
        using var stop = new StopSignal();
        var scratch = Directory.CreateTempSubdirectory("phyloepi-demo-");
        try
        {
            var dataset = ConsoleProgress.While(progress => SimulateAndBuild(scratch.FullName, progress));
            BuildSummary.Print(dataset, Console.Out);
            Console.WriteLine();
            await ServeCommand.ServeAsync([dataset.Folder], options, stop);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static Dataset SimulateAndBuild(string scratch, IBuildProgress progress)
    {
        var study = DemoStudy.Write(Path.Combine(scratch, "calls"), progress);
        return new DatasetBuilder(new BuildOptions(study, Path.Combine(scratch, "demo")), progress).Build();
    }
}
