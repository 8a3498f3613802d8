using System.Diagnostics;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Precompute;
using Spectre.Console;

namespace PhyloEpi.Tracks.Cli.Output;

/// <summary>Progress on standard error: bars on a terminal, and one line for each stage in a log.</summary>
internal static class ConsoleProgress
{
    public static T While<T>(Func<IBuildProgress, T> work) =>
        Console.IsErrorRedirected ? work(new Lines()) : WithBars(work);

    public static void While(Action<IBuildProgress> work) => While(progress =>
    {
        work(progress);
        return true;
    });

    private static T WithBars<T>(Func<IBuildProgress, T> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        ProgressColumn[] columns =
        [
            new TaskDescriptionColumn { Alignment = Justify.Left },
            new ProgressBarColumn(),
            new PercentageColumn(),
            new ElapsedTimeColumn(),
        ];

        // The bars hide the cursor, and Ctrl-C would leave it hidden.
        using var interruption = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => console.Cursor.Show());
        return console.Progress().Columns(columns).Start(context =>
        {
            var bars = new Bars(context);
            var result = work(bars);
            bars.FinishCurrent();
            return result;
        });
    }

    private sealed class Lines : IBuildProgress
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();

        public void Begin(string stage, long work) =>
            Console.Error.WriteLine($"[{clock.Elapsed.TotalSeconds,6:F1} s] {stage}");

        public void Reused(string stage) => Begin($"{stage}: reused", 0);

        public void Advance(long work)
        {
            // A log has no use for the steps in between.
        }
    }

    private sealed class Bars(ProgressContext context) : IBuildProgress
    {
        private const double Headroom = 0.01;

        private ProgressTask? current;

        public void Begin(string stage, long work)
        {
            FinishCurrent();

            // A stage is never quite full until the next begins, so that its clock keeps running.
            current = context.AddTask(stage, maxValue: ((1 + Headroom) * work) + Headroom);
        }

        public void Reused(string stage) => Begin($"{stage} [dim](reused)[/]", 0);

        public void Advance(long work) => current?.Increment(work);

        public void FinishCurrent()
        {
            current?.Value(current.MaxValue);
            current?.StopTask();
        }
    }
}
