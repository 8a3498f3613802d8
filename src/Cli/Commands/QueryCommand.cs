using System.CommandLine;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Queries.Tables;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class QueryCommand
{
    // The files of two shards, and the genes, regions and changes.
    private const int OpenFiles = 9;

    public static Command Create()
    {
        var source = new Argument<string>("DIR")
        {
            Description = "A folder that `build` wrote, or its URL, such as http://127.0.0.1:8080/blood.",
        };
        var token = ServeArguments.TokenOption("With a URL: the server's token.");
        var arguments = new QueryArguments();
        var command = new Command("query", "Print one of a dataset's tables.") { source, arguments.Region }
            .With([.. arguments.All, token]);
        command.SetAction(parsed =>
        {
            var place = parsed.GetRequiredValue(source);
            var format = parsed.GetValue(arguments.Format);
            var request = arguments.Read(parsed);
            using var output = new PipeOutput();
            if (Uri.TryCreate(place, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            {
                using var remote = new RemoteTable(url, ServeArguments.ReadToken(parsed, token), request, format);
                Print(remote.Pieces(), remote.IsSimulated, output);
            }
            else
            {
                using var cache = new ColumnFileCache(OpenFiles);
                var dataset = Dataset.Open(place, cache);
                foreach (var warning in dataset.Manifest.Warnings)
                {
                    Console.Error.WriteLine($"warning: {warning}");
                }

                Print(ResultTable.Ask(dataset, request).Print(format), dataset.Manifest.Simulated, output);
            }
        });
        return command;
    }

    private static void Print(IEnumerable<ReadOnlyMemory<byte>> pieces, bool isSimulated, PipeOutput output)
    {
        if (isSimulated)
        {
            Console.Error.WriteLine("note: these data are simulated.");
        }

        foreach (var piece in pieces)
        {
            if (!output.TryWrite(piece.Span))
            {
                return;
            }
        }
    }
}
