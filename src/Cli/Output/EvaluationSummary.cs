using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Precompute.Evaluation;

namespace PhyloEpi.Tracks.Cli.Output;

/// <summary>The scores of <c>evaluate</c> as tables, with the verdict in words.</summary>
internal static class EvaluationSummary
{
    private static readonly Dictionary<string, string> Descriptions = new()
    {
        [Evaluator.Joint] = "the paper's joint reconstruction",
        [Evaluator.Nearest] = "the nearest CpG in the same cell type",
        [Evaluator.Majority] = "the site's commonest state in the other cell types",
        [Evaluator.Counts] = "the count model",
    };

    public static void Print(StudyEvaluation evaluation, TextWriter output)
    {
        var scores = evaluation.Scores;
        var methods = scores.Methods;
        var states = evaluation.Simulated ? "SIMULATED states" : "states";
        output.WriteLine($"{scores.Hidden:N0} {states} were hidden (seed {scores.Seed}); "
            + $"the {scores.Scored:N0} whose site kept another observation are scored.");
        var overall = methods.Select(method => Overall(method.Key, method.Value));
        PrintTable([["method", "% correct (95% CI)", "log loss", ""], .. overall], output);
        output.WriteLine();
        foreach (var (name, method) in methods.Where(method => method.Value.LogLoss is not null))
        {
            output.WriteLine(Verdict(Descriptions[name], method.VersusMajority));
        }

        PrintTable(ByGroup(scores, "cell type", method => method.ByCellType), output);
        PrintTable(ByGroup(scores, "rate category", method => method.ByCategory), output);
        PrintTable(ByGroup(scores, "true state", method => method.ByState), output);
    }

    private static List<string[]> ByGroup(
        ImputationScores scores, string title, Func<MethodScores, IReadOnlyDictionary<string, Score>> groupsOf)
    {
        List<string[]> rows = [[title, "states", .. scores.Methods.Keys]];
        foreach (var (group, score) in groupsOf(scores.Methods[Evaluator.Joint]))
        {
            var cells = scores.Methods.Values.Select(method => Cell(groupsOf(method)[group]));
            rows.Add([group, $"{score.Scored:N0}", .. cells]);
        }

        return rows;
    }

    private static void PrintTable(List<string[]> rows, TextWriter output)
    {
        int[] widths = [.. Enumerable.Range(0, rows[0].Length).Select(WidthOf)];
        output.WriteLine();
        foreach (var row in rows)
        {
            var cells = row.Zip(widths, (cell, width) => cell.PadRight(width));
            output.WriteLine($"  {string.Join("   ", cells).TrimEnd()}");
        }

        int WidthOf(int column) => rows.Max(row => row[column].Length);
    }

    private static string[] Overall(string name, MethodScores scores) =>
        [name, Interval(scores.Accuracy, scores.Lower, scores.Upper), $"{scores.LogLoss:F3}", Descriptions[name]];

    private static string Cell(Score score) => Interval(score.Accuracy, score.Lower, score.Upper);

    private static string Interval(double share, double lower, double upper) =>
        $"{100 * share:F1} ({100 * lower:F1} to {100 * upper:F1})";

    private static string Verdict(string method, Difference lead)
    {
        var ahead = Points(lead.Estimate, lead.Lower, lead.Upper);
        var behind = Points(-lead.Estimate, -lead.Upper, -lead.Lower);
        return lead switch
        {
            { Upper: < 0 } => $"The commonest state beats {method} by {behind}.",
            { Lower: > 0 } => $"The commonest state loses to {method} by {ahead}.",
            _ => $"No clear difference: {method} less the commonest state is {ahead}.",
        };
    }

    private static string Points(double share, double lower, double upper) =>
        $"{100 * share:F2} points ({100 * lower:F2} to {100 * upper:F2})";
}
