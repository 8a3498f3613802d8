using System.CommandLine;
using System.Text.Json;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Precompute.Evaluation;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        var (study, model) = (new StudyArguments(), new ModelArguments());
        var seed = Options.Number("--seed", "Chooses the states to hide.", EvaluationOptions.DefaultSeed, 0, int.MaxValue);
        var json = Options.Flag("--json", "Print the scores as JSON.");
        var threads = Options.Threads();
        var command = new Command("evaluate", "Hide observed states, refit without them, and score how each method recovers them.")
            .With([.. study.All, .. model.All, seed, json, threads]);
        command.SetAction(parsed =>
        {
            var (files, settings) = (study.Read(parsed), model.Read(parsed));
            var evaluation = ConsoleProgress.While(progress =>
                StudyEvaluation.Of(files, settings, parsed.GetValue(seed), parsed.GetValue(threads), progress));
            foreach (var note in evaluation.Notes)
            {
                Console.Error.WriteLine($"note: {note}");
            }

            if (parsed.GetValue(json))
            {
                var scores = JsonSerializer.SerializeToNode(evaluation.Scores, JsonSerializerOptions.Web)!;
                scores["simulated"] = evaluation.Simulated;
                Console.Write(ParameterFile.ToText(scores));
            }
            else
            {
                EvaluationSummary.Print(evaluation, Console.Out);
            }
        });
        return command;
    }
}
