using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>Writes simulated reads, as they come, as a Bismark file for each sample, and the planted changes.</summary>
internal sealed class CallWriter : IDisposable
{
    private const int LongestPositions = 32;
    private const int CommonDepths = 160;

    private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 4 };

    // Formatting a percentage is slow, and most come from small counts.
    private static readonly byte[][][] CommonRowEnds = [.. Enumerable.Range(0, CommonDepths).Select(RowEndsAt)];

    private readonly LineageTree tree;
    private readonly GZipStream[] samples;
    private readonly StreamWriter truth;

    public CallWriter(string folder, LineageTree tree, IEnumerable<string> sampleFiles)
    {
        this.tree = tree;
        samples = [.. sampleFiles.Select(file => CreateCompressed(Path.Combine(folder, file)))];
        truth = File.CreateText(Path.Combine(folder, "truth.changes.tsv"));
        truth.Write("chrom\tstart\tend\tbranch\tdirection\tsites\tdelta\tsince\n");
    }

    public static GZipStream CreateCompressed(string path) => new(File.Create(path), Compression);

    public void Write(Chromosome chromosome, ReadCounts reads, IEnumerable<PlantedChange> changes, int threads)
    {
        var name = Encoding.UTF8.GetBytes(chromosome.Name);
        Work.For(samples.Length, threads, sample => samples[sample].Write(Format(name, reads, sample)));
        foreach (var change in changes)
        {
            var starts = reads.Starts.AsSpan(change.FirstSite, change.Sites);
            var direction = change.Delta > 0 ? "gain" : "loss";
            truth.Write($"{chromosome.Name}\t{starts[0]}\t{starts[^1] + Interval.SiteLength}\t"
                + $"{tree.Names[change.Branch]}\t{direction}\t{change.Sites}\t{change.Delta:G6}\t"
                + $"{tree.Names[change.Since]}\n");
        }
    }

    public void Dispose()
    {
        Array.ForEach(samples, sample => sample.Dispose());
        truth.Dispose();
    }

    private static byte[][] RowEndsAt(int total) =>
        [.. Enumerable.Range(0, total + 1).Select(methylated => RowEnd(methylated, total))];

    private static byte[] RowEnd(int methylated, int total) =>
        Encoding.UTF8.GetBytes($"{100.0 * methylated / total:G15}\t{methylated}\t{total - methylated}\n");

    private static ReadOnlySpan<byte> Format(byte[] chromosome, ReadCounts reads, int sample)
    {
        var text = new ArrayBufferWriter<byte>();
        for (var site = 0; site < reads.SiteCount; site++)
        {
            var position = reads.Starts[site] + 1;
            var methylated = reads.Methylated[sample][site];
            var total = reads.Total[sample][site];
            if (total > 0)
            {
                text.Write(chromosome);
                Utf8.TryWrite(text.GetSpan(LongestPositions), $"\t{position}\t{position}\t", out var length);
                text.Advance(length);
                text.Write(total < CommonDepths ? CommonRowEnds[total][methylated] : RowEnd(methylated, total));
            }
        }

        return text.WrittenSpan;
    }
}
