using System.CommandLine;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class ModelCommand
{
    private const string Description = "Print a dataset's fitted parameters as JSON, which `build --params` reads.";

    public static Command Create()
    {
        var folder = Options.DatasetFolder();
        var command = new Command("model", Description) { folder };
        command.SetAction(parsed =>
        {
            var dataset = Dataset.Open(parsed.GetRequiredValue(folder));
            Console.Write(DatasetDescription.ModelText(dataset));
        });
        return command;
    }
}
