using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Precompute;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class BuildCommand
{
    public static Command Create() =>
        Create("build", "Fit the models to methylation calls, and write a dataset with its track hub.");

    public static Command Create(string name, string description)
    {
        var arguments = new BuildArguments();
        var command = new Command(name, description).With(arguments.All);
        command.SetAction(parsed => Run(arguments.Read(parsed)));
        return command;
    }

    private static void Run(BuildOptions options)
    {
        var dataset = ConsoleProgress.While(progress => new DatasetBuilder(options, progress).Build());
        BuildSummary.Print(dataset, Console.Out);
        Console.WriteLine($"\nNext: {Shell.Command("phyloepi", "serve", Shell.Path(options.Out))}");
    }
}
