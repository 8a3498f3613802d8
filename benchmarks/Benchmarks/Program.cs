using System.Text.Json;
using PhyloEpi.Tracks.Benchmarks;

// Runs one piece of the product alone, on the very file that any peer gets. benchmarks/run drives it.
object figures = args switch
{
    ["export-states", var dataset, var alignment] => FitBenchmark.Export(dataset, alignment),
    ["fit", var tree, var alignment] => FitBenchmark.Fit(tree, alignment),
    ["export-levels", var dataset, var bedGraph] => BigWigBenchmark.Export(dataset, bedGraph),
    ["bigwig", var bedGraph, var bigWig] => BigWigBenchmark.Write(bedGraph, bigWig),
    ["viewer", var url] => await ViewerBenchmark.RunAsync(url),
    _ => throw new ArgumentException("Run benchmarks/run."),
};
Console.WriteLine(JsonSerializer.Serialize(figures));
