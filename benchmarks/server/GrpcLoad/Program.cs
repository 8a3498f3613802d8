using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Grpc.Net.Client;
using PhyloEpi.Tracks.V1;

// An ordinary generated client that asks for the sites in each region of a file, decodes every answer, and prints its
// figures as JSON.
// Arguments: address, dataset, file of regions, seconds, calls in flight, the server's process id.

var dataset = args[1];
var regions = File.ReadAllLines(args[2]);
var numbers = Array.ConvertAll(args[3..], text => int.Parse(text, CultureInfo.InvariantCulture));
var duration = TimeSpan.FromSeconds(numbers[0]);
var inFlight = numbers[1];
using var server = Process.GetProcessById(numbers[2]);
using var channel = GrpcChannel.ForAddress($"http://{args[0]}");
var client = new TrackService.TrackServiceClient(channel);
var asked = 0L;
var sites = 0L;

// Until both sides have compiled their hot code.
await RunAsync(duration);
sites = 0;
var ownCpu = Environment.CpuUsage.TotalTime;
var serverCpu = ServerCpu();
var clock = Stopwatch.StartNew();
var latencies = await RunAsync(duration);
Console.WriteLine(new JsonObject
{
    ["perSecond"] = latencies.Count / clock.Elapsed.TotalSeconds,
    ["sitesPerQuery"] = (double)sites / latencies.Count,
    ["inFlight"] = inFlight,
    ["medianMs"] = latencies[latencies.Count / 2],
    ["p99Ms"] = latencies[(int)(0.99 * latencies.Count)],
    ["serverCpuMicroseconds"] = (ServerCpu() - serverCpu).TotalMicroseconds / latencies.Count,
    ["clientCpuMicroseconds"] = (Environment.CpuUsage.TotalTime - ownCpu).TotalMicroseconds / latencies.Count,
});

TimeSpan ServerCpu()
{
    server.Refresh();
    return server.TotalProcessorTime;
}

async Task<List<double>> RunAsync(TimeSpan time)
{
    var running = Stopwatch.StartNew();
    var callers = await Task.WhenAll(Enumerable.Range(0, inFlight).Select(async _ =>
    {
        List<double> milliseconds = [];
        while (running.Elapsed < time)
        {
            var began = Stopwatch.GetTimestamp();
            var region = regions[Interlocked.Increment(ref asked) % regions.Length];
            using var call = client.QuerySites(new SitesRequest { Dataset = dataset, Region = region });
            while (await call.ResponseStream.MoveNext(CancellationToken.None))
            {
                Interlocked.Add(ref sites, call.ResponseStream.Current.Sites.Count);
            }

            milliseconds.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        return milliseconds;
    }));
    return [.. callers.SelectMany(caller => caller).Order()];
}
