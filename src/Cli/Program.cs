using System.CommandLine;
using System.Text;
using PhyloEpi.Tracks.Cli;
using PhyloEpi.Tracks.Cli.Commands;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var root = new RootCommand("DNA methylation dynamics on a cell lineage tree, as genome-browser tracks.")
{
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
};
return await CommandRunner.RunAsync(root, args);
