using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Cli.Output;

/// <summary>How each call file was read, and what became of its rows.</summary>
internal static class InputSummary
{
    public static void Print(IReadOnlyList<InputAccount> inputs, TextWriter output)
    {
        var width = inputs.Max(input => input.File.Length);
        foreach (var alike in inputs.GroupBy(input => (input.Format, input.Coordinates)))
        {
            output.WriteLine($"  {alike.Key.Format}: {alike.Key.Coordinates}");
            foreach (var input in alike)
            {
                var dropped = string.Concat(input.Dropped.Select(reason => $" + {reason.Value:N0} {reason.Key}"));
                var onCpg = input.ShareOnCpg is { } share ? $"; {100 * share:F1}% on a CpG of the reference" : "";
                var account = $"{input.Read:N0} rows = {input.Kept:N0} kept + {input.Merged:N0} merged{dropped}";
                output.WriteLine($"    {input.File.PadRight(width)}  {account}{onCpg}");
            }
        }
    }
}
