using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Precompute.Simulation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var sites = Options.Number("--sites", "The number of CpGs.", 1, int.MaxValue);
        sites.Required = true;
        var output = Options.Required("--out", "DIR", "A new folder for the call files, the sheet, the tree and the truth.");
        var tree = Options.File("--tree", "The lineage; by default the paper's 13 blood cell types.");
        var parameters = Options.File("--params", "The model, as `model` prints it; by default a fit to mouse blood.");
        var genome = new Option<string>("--genome")
        {
            HelpName = "NAME",
            Description = "A built-in assembly.",
            DefaultValueFactory = _ => "mm9",
        };
        var replicates = Options.Number("--replicates", "Samples for each cell type.", 2, 1, 20);
        var changes = Options.Number(
            "--changes", $"Clusters of {StudySimulator.MinChangeSites} or more CpGs to get a gain or loss on a random branch.",
            0, 0, int.MaxValue);
        var changeSize = Options.Number("--change-size", "The shift of level in those.", 0.4, 0.01, 1);
        var seed = Options.Number("--seed", "The same seed gives the same files.", 1, 0, int.MaxValue);
        var threads = Options.Threads();
        var command = new Command("simulate", "Write simulated input files, with the truth behind them.")
            .With(sites, output, tree, parameters, genome, replicates, changes, changeSize, seed, threads);
        command.SetAction(parsed =>
        {
            var lineage = parsed.GetValue(tree) is { } treePath ? TreeFile.Read(treePath) : BloodLineage.Tree;
            var model = parsed.GetValue(parameters) is { } modelPath
                ? ParameterFile.Read(modelPath, lineage).Genome.Parameters
                : BloodLineage.ParametersOn(lineage);
            var assembly = KnownGenomes.Find(parsed.GetRequiredValue(genome))
                ?? throw new InputException(
                    $"--genome must be one of {string.Join(", ", KnownGenomes.All.Select(known => known.Name))}.");
            var design = new SimulationDesign(
                lineage, model, parsed.GetValue(replicates), parsed.GetValue(changeSize), parsed.GetValue(seed));
            var study = new SimulatedStudy(design, assembly, parsed.GetValue(sites), parsed.GetValue(changes));
            var folder = parsed.GetRequiredValue(output);
            var planted = ConsoleProgress.While(progress => study.Write(folder, parsed.GetValue(threads), progress));
            Console.WriteLine($"Simulated {study.Sites:N0} CpGs in {lineage.Count} cell types, with {planted:N0} planted changes.");
            var sheetPath = Shell.Path(Path.Combine(folder, SimulatedStudy.SheetFile));
            var newickPath = Shell.Path(Path.Combine(folder, SimulatedStudy.TreeFile));
            Console.WriteLine("Next: " + Shell.Command(
                "phyloepi", "build", "--samples", sheetPath, "--tree", newickPath, "--genome", assembly.Name,
                "--out", "simulated"));
        });
        return command;
    }
}
