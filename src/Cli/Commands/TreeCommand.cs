using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Precompute.Lineage;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class TreeCommand
{
    public static Command Create()
    {
        var study = new StudyArguments(Options.File("--tree", "A lineage to compare the inferred one with."));
        var root = new Option<string?>("--root")
        {
            HelpName = "CELL_TYPE",
            Description = "The stem cell. By default the root of --tree, or else the most central node.",
        };
        var threads = Options.Threads();
        var command = new Command("tree", "Infer the lineage from the samples, and print it as Newick with support.")
            .With([.. study.OfCalls, root, threads]);
        command.SetAction(Run);
        return command;

        void Run(ParseResult parsed)
        {
            var lineage = ConsoleProgress.While(progress =>
                StudyLineage.Of(study.Read(parsed), parsed.GetValue(root), parsed.GetValue(threads), progress));
            foreach (var note in lineage.Notes)
            {
                Console.Error.WriteLine($"note: {note}");
            }

            Console.WriteLine(lineage.Newick);
        }
    }
}
