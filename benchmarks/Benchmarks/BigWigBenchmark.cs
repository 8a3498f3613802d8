using System.Globalization;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Benchmarks;

internal static class BigWigBenchmark
{
    private const int Sites = 1_500_000;

    /// <summary>Writes the root's first levels as bedGraph, and gives the chromosomes' lengths in its order.</summary>
    public static object Export(string folder, string bedGraph)
    {
        var dataset = Dataset.Open(folder);
        var root = dataset.Tree.Names[LineageTree.Root];
        var track = dataset.Manifest.Tracks.First(track => track.Kind == TrackKind.Level && track.CellType == root);
        var chromosomes = TrackOrder.Of(dataset.Genome).Chromosomes;
        using var reader = dataset.OpenTrack(track);
        File.WriteAllLines(bedGraph, chromosomes.SelectMany(Rows).Take(Sites));
        return chromosomes.ToDictionary(chromosome => chromosome.Name, chromosome => chromosome.Length);

        IEnumerable<string> Rows(Chromosome chromosome) => reader.Values(chromosome.Name, Locus.Whole(chromosome).Span)
            .Select(value => $"{chromosome.Name}\t{value.Span.Start}\t{value.Span.End}\t{value.Value}");
    }

    /// <summary>Times the writing alone, as for the peer, but cold: compiling the writer counts.</summary>
    public static object Write(string bedGraph, string bigWig)
    {
        var genome = KnownGenomes.Find("mm9")!;
        var chromosomes = File.ReadLines(bedGraph)
            .Select(line => line.Split('\t'))
            .GroupBy(cells => cells[0])
            .Select(rows => Levels.Of(genome.Find(rows.Key)!, rows))
            .ToList();
        var sites = chromosomes.Sum(levels => levels.Starts.Length);
        GC.Collect();

        var before = Environment.CpuUsage.TotalTime;
        using (var stream = File.Create(bigWig))
        using (var writer = new BigWigWriter(stream, genome, sites))
        {
            chromosomes.ForEach(levels => writer.Add(levels.Chromosome, levels.Starts, levels.Values));
            writer.Finish();
        }

        return new { cpu = (Environment.CpuUsage.TotalTime - before).TotalSeconds, sites };
    }

    private sealed record Levels(Chromosome Chromosome, int[] Starts, float[] Values)
    {
        public static Levels Of(Chromosome chromosome, IEnumerable<string[]> rows) => new(
            chromosome,
            [.. rows.Select(cells => int.Parse(cells[1], CultureInfo.InvariantCulture))],
            [.. rows.Select(cells => float.Parse(cells[3], CultureInfo.InvariantCulture))]);
    }
}
