using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class CheckCommand
{
    /// <summary>About what can be read through in seconds.</summary>
    private const int QuickGigabytes = 1;

    public static Command Create()
    {
        var arguments = new StudyArguments();
        var full = Options.Flag("--full", $"Read every row, even if the call files hold more than {QuickGigabytes} GB.");
        var threads = Options.Threads();
        var command = new Command("check", "Check a study's files, and print how they will be read.")
            .With([.. arguments.All, full, threads]);
        command.SetAction(parsed =>
        {
            using var study = Study.Open(arguments.Read(parsed));
            PrintOutline(study);
            if (parsed.GetValue(full) || study.Files.Sum(file => InputStamp.Of(file.Path).Bytes) <= QuickGigabytes * 1e9)
            {
                Print(ConsoleProgress.While(progress => StudyCheck.Run(study, parsed.GetValue(threads), progress)));
            }
            else
            {
                Console.WriteLine("\nNo problem was found at the start of any file. The rest, and the files' positions, are "
                    + "checked with --full.");
            }
        });
        return command;
    }

    private static void PrintOutline(Study study)
    {
        var unobserved = study.Tree.Names.Where((_, node) => study.Samples.All(sample => sample.Node != node)).ToArray();
        Console.WriteLine($"Genome: {study.Genome.Name}, {study.Genome.Chromosomes.Count:N0} sequences");
        Console.WriteLine($"Tree: {Newick.Write(study.Tree)}");
        Console.WriteLine($"Without data: {(unobserved is [] ? "no cell type" : Wording.List(unobserved))}");
        Console.WriteLine($"Samples: {study.Samples.Count:N0}{(study.IsSimulated ? ", simulated" : "")}");
        var width = study.Files.Max(file => file.Name.Length);
        foreach (var file in study.Files)
        {
            var samples =
                file.Layout.Samples.Select(sample => sample.Label == "" ? sample.CellType : $"{sample.CellType} ({sample.Label})");
            Console.WriteLine($"  {file.Name.PadRight(width)}  {file.Layout.Format}  {string.Join(", ", samples)}");
        }
    }

    private static void Print(StudyCheck check)
    {
        Console.WriteLine($"Sites: {check.Sites:N0}");
        InputSummary.Print(check.Calls.Inputs, Console.Out);
        foreach (var (kind, count) in check.Features)
        {
            Console.WriteLine($"{kind}: {count:N0}");
        }

        foreach (var note in check.Calls.Notes.Where(note => !check.Calls.Inputs.Any(input => note.Contains(input.Coordinates))))
        {
            Console.WriteLine($"Note: {note}");
        }

        Console.WriteLine("\nNo problem was found.");
    }
}
