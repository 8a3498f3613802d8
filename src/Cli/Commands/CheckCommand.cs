using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Checks;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class CheckCommand
{
    /// <summary>About what can be read through in seconds.</summary>
    private const int QuickGigabytes = 1;

    private const string MayBeMisread = "The study can be built, but its values may be misread. See the warning.";

    public static Command Create()
    {
        var arguments = new StudyArguments();
        var full = Options.Flag("--full", $"Read every row, even if the call files hold over {QuickGigabytes} GB.");
        var threads = Options.Threads();
        var command = new Command("check", "Check a study's files, and print how they will be read.")
            .With([.. arguments.All, full, threads]);
        command.SetAction(parsed => Run(arguments.Read(parsed), parsed.GetValue(full), parsed.GetValue(threads)));
        return command;
    }

    private static void Run(StudyOptions options, bool isFull, int threads)
    {
        using var study = Study.Open(options);
        PrintOutline(study);
        if (isFull || study.Files.Sum(file => InputStamp.Of(file.Path).Bytes) <= QuickGigabytes * 1e9)
        {
            Print(study, ConsoleProgress.While(progress => StudyCheck.Run(study, threads, progress)));
            return;
        }

        PrintExamples(study, study.Files.Select(file => file.Layout));
        PrintNotes(study.Notes);
        var check = StudyCheck.OfFirstRows(study, threads);
        if (check is not null)
        {
            PrintFlags(study, check.Samples);
            PrintNotes(check.Warnings, label: "WARNING");
        }

        var verdict = check switch
        {
            { Warnings.Count: > 0 } => MayBeMisread,
            { Samples.Findings.Count: > 0 } => "The start of the files flags some samples.",
            _ => "No problem was found at the start of any file.",
        };
        Console.WriteLine($"\n{verdict} The rest, and the files' positions, are checked with --full.");
    }

    private static void PrintOutline(Study study)
    {
        string[] unobserved = [.. study.Tree.Names.Where((_, node) => study.Samples.All(one => one.Node != node))];
        Console.WriteLine($"Genome: {study.Genome.Name}, {study.Genome.Chromosomes.Count:N0} sequences");
        Console.WriteLine($"Tree: {Newick.Write(study.Tree)}");
        Console.WriteLine($"Without data: {(unobserved is [] ? "no cell type" : Wording.List(unobserved))}");
        Console.WriteLine($"Samples: {study.Samples.Count:N0}{(study.IsSimulated ? ", simulated" : "")}");
        var width = study.Files.Max(file => file.Name.Length);
        foreach (var file in study.Files)
        {
            var samples = string.Join(", ", file.Layout.Samples.Select(NameOf));
            Console.WriteLine($"  {file.Name.PadRight(width)}  {file.Layout.Format}  {samples}");
        }
    }

    private static string NameOf(SampleColumns sample) =>
        sample.Label == "" ? sample.CellType : $"{sample.CellType} ({sample.Label})";

    private static void Print(Study study, StudyCheck check)
    {
        PrintExamples(study, check.Layouts);
        Console.WriteLine($"Sites: {check.Sites:N0}");
        InputSummary.Print(check.Inputs, Console.Out);
        foreach (var (kind, count) in check.Features)
        {
            Console.WriteLine($"{kind}: {count:N0}");
        }

        // The summary above has said how each file's positions are read.
        var notes = check.Notes.Where(note => !check.Inputs.Any(input => note.Contains(input.Coordinates)));
        PrintNotes(notes.Except(check.Warnings));
        PrintFlags(study, check.Samples);
        PrintNotes(check.Warnings, label: "WARNING");
        var verdict = check switch
        {
            { Warnings.Count: > 0 } => MayBeMisread,
            { SamplesDisagree: true } or { Samples.Findings.Count: > 0 } =>
                "The study can be built, but its samples disagree. See the last notes.",
            _ => "No problem was found.",
        };
        Console.WriteLine($"\n{verdict}");
    }

    private static void PrintFlags(Study study, SampleCheck check)
    {
        Console.WriteLine($"Sample checks: {CheckNotes.Verdict(check, study.Samples, study.Tree)}");
        PrintNotes(CheckNotes.OnSamples(check, study.Samples, StudySamples.Sources(study)));
    }

    private static void PrintExamples(Study study, IEnumerable<CallLayout> layouts)
    {
        Console.WriteLine("A row of each file, with positions counted from 1:");
        var width = study.Files.Max(file => file.Name.Length);
        foreach (var (file, layout) in study.Files.Zip(layouts))
        {
            var example = CallFile.Example(file.Path, layout, study.Genome, study.Options.Hydroxymethyl);
            var sample = layout.Samples[0].Label == "" ? "" : $" in {NameOf(layout.Samples[0])}";
            var text = example is null ? "none at its start has reads" : example + sample;
            Console.WriteLine($"  {file.Name.PadRight(width)}  {text}");
        }
    }

    private static void PrintNotes(IEnumerable<string> notes, string label = "Note")
    {
        foreach (var note in notes)
        {
            Console.WriteLine($"{label}: {note}");
        }
    }
}
