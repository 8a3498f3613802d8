using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Precompute;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary><c>build</c> in pieces, for a workflow engine. Every piece takes the same options.</summary>
internal static class StageCommand
{
    public static Command Create() => new("stage", "Run one stage of `build`, to share the work over a cluster.")
    {
        Counting("plan", "Check the inputs, and print the number of call files.", build => build.Plan()),
        Shared("ingest", "Read one job's share of the call files.", (build, job) => build.Ingest(job)),
        Counting("fit", "Merge the calls, fit the models, and print the number of shards.", build => build.Fit()),
        Shared("annotate", "Apply the models to one job's share of the shards.", (build, job) => build.Annotate(job)),
        BuildCommand.Create("publish", "Call regions, write the tracks and the hub, and publish the dataset."),
    };

    private static Command Counting(string name, string description, Func<DatasetBuilder, int> stage)
    {
        var arguments = new BuildArguments();
        var command = new Command(name, description).With(arguments.All);
        command.SetAction(Run);
        return command;

        void Run(ParseResult parsed)
        {
            var options = arguments.Read(parsed);
            Console.WriteLine(ConsoleProgress.While(progress => stage(new DatasetBuilder(options, progress))));
        }
    }

    private static Command Shared(string name, string description, Action<DatasetBuilder, Job> stage)
    {
        var arguments = new BuildArguments();
        var number = Options.Number("--job", "This job's number, from 1.", usual: 1, least: 1, most: int.MaxValue);
        var jobs = Options.Number("--jobs", "How many jobs share the stage.", usual: 1, least: 1, most: int.MaxValue);
        var command = new Command(name, description).With([number, jobs, .. arguments.All]);
        command.SetAction(Run);
        return command;

        void Run(ParseResult parsed)
        {
            var job = new Job(parsed.GetValue(number), parsed.GetValue(jobs));
            if (job.Number > job.Of)
            {
                throw new InputException(
                    $"--job is {job.Number}, but --jobs is {job.Of}. Number the jobs from 1 to --jobs.");
            }

            var options = arguments.Read(parsed);
            ConsoleProgress.While(progress => stage(new DatasetBuilder(options, progress), job));
        }
    }
}
