using System.CommandLine;
using System.Net;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.TrackServer;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var folders = new Argument<string[]>("DIR")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "Folders that `build` wrote.",
        };
        var arguments = new ServeArguments();
        const string Description = "Serve datasets as track hubs, with a viewer, a JSON API and gRPC.";
        var command = new Command("serve", Description) { folders }.With(arguments.All);
        command.SetAction(async parsed =>
        {
            using var stop = new StopSignal();
            await ServeAsync(parsed.GetRequiredValue(folders), arguments.Read(parsed, mayMovePort: false), stop);
        });
        return command;
    }

    public static async Task ServeAsync(string[] folders, ServerOptions options, StopSignal stop)
    {
        await using var host = await TrackHost.StartAsync(folders, options, Console.Error);
        Line("Home page", $"{host.Url}");
        foreach (var dataset in host.Datasets)
        {
            var url = $"{host.Url}{Uri.EscapeDataString(dataset.Name)}/";
            Line("Viewer", $"{url}{(dataset.Manifest.Simulated ? "  (simulated data)" : "")}");
            Line("Hub", url + DatasetLayout.Hub);
        }

        Line("gRPC", host.GrpcAddress);
        if (IPAddress.IsLoopback(options.Address))
        {
            Console.WriteLine(
                "\nUCSC's servers cannot reach localhost. "
                + "The viewer and IGV can; the home page says how to get to UCSC.");
        }
        else if (options.Token is null)
        {
            Console.WriteLine("\nAnyone who can reach this machine can read the data. --token keeps them private.");
        }

        Console.WriteLine("Ctrl-C stops the server.");
        await stop.Received;

        static void Line(string label, string text) => Console.WriteLine($"  {label,-11} {text}");
    }
}
