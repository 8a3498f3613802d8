using System.CommandLine;
using System.Text.Json;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Precompute.Evaluation;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class EvaluateCommand
{
    private const string Description =
        "Hide observed states, refit without them, and score how each method recovers them.";

    public static Command Create()
    {
        var study = new StudyArguments();
        var model = new ModelArguments();
        var seed = Options.Number(
            "--seed", "Chooses the states to hide.", EvaluationOptions.DefaultSeed, least: 0, most: int.MaxValue);
        var json = Options.Flag("--json", "Print the scores as JSON.");
        var threads = Options.Threads();
        var command = new Command("evaluate", Description).With([.. study.All, .. model.All, seed, json, threads]);
        command.SetAction(Run);
        return command;

        void Run(ParseResult parsed)
        {
            var files = study.Read(parsed);
            var settings = model.Read(parsed);
            var evaluation = ConsoleProgress.While(progress =>
                StudyEvaluation.Of(files, settings, parsed.GetValue(seed), parsed.GetValue(threads), progress));
            Print(evaluation, asJson: parsed.GetValue(json));
        }
    }

    private static void Print(StudyEvaluation evaluation, bool asJson)
    {
        foreach (var note in evaluation.Notes)
        {
            Console.Error.WriteLine($"note: {note}");
        }

        if (asJson)
        {
            var scores = JsonSerializer.SerializeToNode(evaluation.Scores, JsonSerializerOptions.Web)!;
            scores["simulated"] = evaluation.Simulated;
            Console.Write(ParameterFile.ToText(scores));
        }
        else
        {
            EvaluationSummary.Print(evaluation, Console.Out);
        }
    }
}
