using System.Globalization;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Benchmarks;

internal static class BigWigBenchmark
{
    private const int Sites = 1_500_000;

    /// <summary>Writes the root's first levels as bedGraph.</summary>
    public static object Export(string folder, string bedGraph)
    {
        var dataset = Dataset.Open(folder);
        var track = dataset.Manifest.Tracks.First(track =>
            track.Kind == TrackKind.Level && track.CellType == dataset.Tree.Names[LineageTree.Root]);
        using var reader = dataset.OpenTrack(track);
        var rows = dataset.Genome.Chromosomes.SelectMany(chromosome => reader.Values(chromosome.Name, Locus.Whole(chromosome).Span)
            .Select(value => $"{chromosome.Name}\t{value.Span.Start}\t{value.Span.End}\t{value.Value}"));
        File.WriteAllLines(bedGraph, rows.Take(Sites));
        return dataset.Genome.Chromosomes.ToDictionary(chromosome => chromosome.Name, chromosome => chromosome.Length);
    }

    /// <summary>Times the writing alone, as for the peer, but cold: compiling the writer counts.</summary>
    public static object Write(string bedGraph, string bigWig)
    {
        var genome = KnownGenomes.Find("mm9")!;
        var columns = File.ReadLines(bedGraph).Select(line => line.Split('\t'))
            .GroupBy(
                cells =>
                    cells[0], cells =>
                        (Start: int.Parse(cells[1], CultureInfo.InvariantCulture),
                            Value: float.Parse(cells[3], CultureInfo.InvariantCulture)))
            .Select(rows => (Chromosome: genome.Find(rows.Key)!, Starts: rows.Select(row => row.Start).ToArray(),
                Values: rows.Select(row => row.Value).ToArray()))
            .ToList();
        var sites = columns.Sum(column => column.Starts.Length);
        GC.Collect();

        var before = Environment.CpuUsage.TotalTime;
        using (var stream = File.Create(bigWig))
        using (var writer = new BigWigWriter(stream, genome, sites))
        {
            columns.ForEach(column => writer.Add(column.Chromosome, column.Starts, column.Values));
            writer.Finish();
        }

        return new { cpu = (Environment.CpuUsage.TotalTime - before).TotalSeconds, sites };
    }
}
