using System.CommandLine;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class ModelCommand
{
    public static Command Create()
    {
        var folder = Options.DatasetFolder();
        var command = new Command("model", "Print a dataset's fitted parameters as JSON, which `build --params` reads.") { folder };
        command.SetAction(parsed => Console.Write(DatasetDescription.ModelText(Dataset.Open(parsed.GetRequiredValue(folder)))));
        return command;
    }
}
