using System.CommandLine;
using System.Text;
using PhyloEpi.Tracks.Cli;
using PhyloEpi.Tracks.Cli.Commands;
using PhyloEpi.Tracks.Datasets;

// These two must answer at once, so they prepare early and describe no other command.
if (args is ["query" or "serve", ..])
{
    new Thread(ManifestFile.Prepare) { IsBackground = true }.Start();
}

if (args is ["build" or "stage" or "export", ..])
{
    MemoryWatch.Start();
}

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Command[] commands = args switch
{
    ["query", ..] => [QueryCommand.Create()],
    ["serve", ..] => [ServeCommand.Create()],
    _ =>
    [
        DemoCommand.Create(),
        CheckCommand.Create(),
        TreeCommand.Create(),
        BuildCommand.Create(),
        ModelCommand.Create(),
        EvaluateCommand.Create(),
        QueryCommand.Create(),
        ServeCommand.Create(),
        ExportCommand.Create(),
        SimulateCommand.Create(),
        StageCommand.Create(),
    ],
};
var root = new RootCommand("DNA methylation dynamics on a cell lineage tree, as genome-browser tracks.");
Array.ForEach(commands, root.Add);
return await CommandRunner.RunAsync(root, args);
