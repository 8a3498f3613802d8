using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Simulation.Designs;
using PhyloEpi.Tracks.Precompute.Simulation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Cli.Commands;

internal sealed class SimulateCommand
{
    private const int UsualDepth = 30;

    private readonly Option<int> sites = Options.Number("--sites", "The number of CpGs.", 1, int.MaxValue);
    private readonly Option<string> output =
        Options.Required("--out", "DIR", "A new folder for the call files, the sheet, the tree and the truth.");

    private readonly Option<string?> tree =
        Options.File("--tree", "The lineage; by default the paper's 13 blood cell types.");

    private readonly Option<string?> parameters =
        Options.File("--params", "The model, as `model` prints it; by default a fit to mouse blood.");

    private readonly Option<string> genome =
        new("--genome") { HelpName = "NAME", Description = "A built-in assembly.", DefaultValueFactory = _ => "mm9" };

    private readonly Option<int> replicates = Options.Number("--replicates", "Samples for each cell type.", 2, 1, 20);
    private readonly Option<int> changes =
        Options.Number("--changes", "Places to get a gain or loss on a branch.", 0, 0, int.MaxValue);

    private readonly Option<double> changeSize =
        Options.Number("--change-size", "The shift of level in those.", 0.4, 0.01, 1);

    private readonly Option<Cohort> design = Choice<Cohort>(
        "--design", "Instead of the paper's model: levels that change only where planted, in a study of this design.");

    private readonly Option<ChangeShape> shape =
        Choice<ChangeShape>("--change-shape", "With --design: what is planted; by default a region.");

    private readonly Option<int> depth =
        Options.Number("--depth", "With --design: a sample's mean reads at a site.", UsualDepth, 1, 500);

    private readonly Option<string?> levels =
        Options.File("--levels", "With --design, instead of --sites: a bedGraph of CpGs and their levels.");

    private readonly Option<int> seed =
        Options.Number("--seed", "The same seed gives the same files.", 1, 0, int.MaxValue);

    private readonly Option<int> threads = Options.Threads();

    public static Command Create() => new SimulateCommand().ToCommand();

    private static Option<T> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Options.Choice(name, description, Enum.GetValues<T>(), Hyphenated);

    private static string Hyphenated<T>(T choice) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{choice}");

    private static bool IsGiven(CommandResult result, Option option) => result.GetResult(option) is { Implicit: false };

    private Command ToCommand()
    {
        var command = new Command("simulate", "Write simulated input files, with the truth behind them.").With(
            sites, output, tree, parameters, genome, replicates, changes, changeSize, design, shape, depth, levels,
            seed, threads);
        command.Validators.Add(CheckCombination);
        command.SetAction(Run);
        return command;
    }

    private void CheckCombination(CommandResult result)
    {
        Option[] ofDesigns = [shape, depth, levels];
        if (!IsGiven(result, design) && Array.Find(ofDesigns, option => IsGiven(result, option)) is { } stray)
        {
            result.AddError($"{stray.Name} goes with --design.");
        }
        else if (IsGiven(result, design) && IsGiven(result, parameters))
        {
            result.AddError("--design does not use the paper's model. Leave out --params.");
        }
        else if (IsGiven(result, sites) == IsGiven(result, levels))
        {
            result.AddError("Give --sites, or else --design with --levels.");
        }
    }

    private void Run(ParseResult parsed)
    {
        var lineage = parsed.GetValue(tree) is { } treePath ? TreeFile.Read(treePath) : BloodLineage.Tree;
        var assembly = KnownGenomes.Find(parsed.GetRequiredValue(genome)) ?? throw new InputException(
            $"--genome must be one of {string.Join(", ", KnownGenomes.All.Select(known => known.Name))}.");
        var folder = parsed.GetRequiredValue(output);
        var (siteCount, planted) = parsed.Given(design) is { } cohort
            ? WritePlanned(parsed, cohort, lineage, assembly, folder)
            : WriteFromModel(parsed, lineage, assembly, folder);

        Console.WriteLine(
            $"Simulated {siteCount:N0} CpGs in {lineage.Count} cell types, with {planted:N0} planted changes.");
        var sheetPath = Shell.Path(Path.Combine(folder, SimulatedFolder.SheetFile));
        var newickPath = Shell.Path(Path.Combine(folder, SimulatedFolder.TreeFile));
        Console.WriteLine("Next: " + Shell.Command(
            "phyloepi", "build", "--samples", sheetPath, "--tree", newickPath, "--genome", assembly.Name,
            "--out", "simulated"));
    }

    private (int Sites, int Planted) WriteFromModel(
        ParseResult parsed, LineageTree lineage, Genome assembly, string folder)
    {
        var model = parsed.GetValue(parameters) is { } modelPath
            ? ParameterFile.Read(modelPath, lineage).Genome.Parameters
            : BloodLineage.ParametersOn(lineage);
        var simulation = new SimulationDesign(
            lineage, model, parsed.GetValue(replicates), parsed.GetValue(changeSize), parsed.GetValue(seed));
        var study = new SimulatedStudy(simulation, assembly, parsed.GetValue(sites), parsed.GetValue(changes));
        var planted = ConsoleProgress.While(progress => study.Write(folder, parsed.GetValue(threads), progress));
        return (study.Sites, planted);
    }

    private (int Sites, int Planted) WritePlanned(
        ParseResult parsed, Cohort cohort, LineageTree lineage, Genome assembly, string folder)
    {
        var plan = new StudyPlan(
            lineage,
            cohort,
            parsed.GetValue(shape),
            parsed.GetValue(changeSize),
            parsed.GetValue(replicates),
            parsed.GetValue(depth),
            parsed.GetValue(seed));
        var study = parsed.GetValue(levels) is { } path
            ? PlannedStudy.OnGivenSites(plan, assembly, path)
            : PlannedStudy.OnDrawnSites(plan, assembly, parsed.GetValue(sites));
        var planted = ConsoleProgress.While(progress =>
            study.Write(folder, parsed.GetValue(changes), parsed.GetValue(threads), progress));
        return (study.Sites, planted);
    }
}
