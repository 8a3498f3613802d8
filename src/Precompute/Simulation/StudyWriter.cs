using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>Writes simulated sites, as they come, into one Bismark coverage file for each sample and the files of the truth.</summary>
internal sealed class StudyWriter : IDisposable
{
    private const int LongestRow = 400;
    private const int CommonDepths = 160;

    private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 4 };

    // Formatting a percentage is slow, and most come from small counts.
    private static readonly byte[][][] CommonRowEnds =
    [
        .. Enumerable.Range(0, CommonDepths)
            .Select(total => Enumerable.Range(0, total + 1).Select(methylated => RowEnd(methylated, total)).ToArray()),
    ];

    private readonly IReadOnlyList<string> cellTypes;
    private readonly GZipStream[] samples;
    private readonly GZipStream truth;
    private readonly StreamWriter changes;

    public StudyWriter(string folder, IReadOnlyList<string> cellTypes, IEnumerable<string> sampleFiles)
    {
        this.cellTypes = cellTypes;
        samples = [.. sampleFiles.Select(Create)];
        truth = Create("truth.tsv.gz");
        truth.Write(
            Encoding.UTF8.GetBytes($"chrom\tstart\tend\tcategory{string.Concat(cellTypes.Select(name => $"\t{name}.state"))}\n"));
        changes = File.CreateText(Path.Combine(folder, "truth.changes.tsv"));
        changes.Write("chrom\tstart\tend\tbranch\tdirection\tsites\tdelta\n");

        GZipStream Create(string name) => new(File.Create(Path.Combine(folder, name)), Compression);
    }

    public void Write(Chromosome chromosome, SimulatedSites sites, int threads)
    {
        var name = Encoding.UTF8.GetBytes(chromosome.Name);
        Work.For(samples.Length + 1, threads, file =>
        {
            var text = new ArrayBufferWriter<byte>();
            if (file < samples.Length)
            {
                FormatCalls(text, name, sites.Counts.Starts, sites.Counts.Methylated[file], sites.Counts.Total[file]);
            }
            else
            {
                FormatTruth(text, name, sites);
            }

            (file < samples.Length ? samples[file] : truth).Write(text.WrittenSpan);
        });
        foreach (var change in sites.Changes)
        {
            var starts = sites.Counts.Starts.AsSpan(change.FirstSite, change.Sites);
            var direction = change.Delta > 0 ? "gain" : "loss";
            changes.Write(
                $"{chromosome.Name}\t{starts[0]}\t{starts[^1] + Interval.SiteLength}\t"
                + $"{cellTypes[change.Branch]}\t{direction}\t{change.Sites}\t{change.Delta}\n");
        }
    }

    public void Dispose()
    {
        Array.ForEach(samples, sample => sample.Dispose());
        truth.Dispose();
        changes.Dispose();
    }

    private static byte[] RowEnd(int methylated, int total) =>
        Encoding.UTF8.GetBytes($"{100.0 * methylated / total:G15}\t{methylated}\t{total - methylated}\n");

    private static void FormatCalls(ArrayBufferWriter<byte> text, byte[] chromosome, int[] starts, int[] methylated, int[] total)
    {
        for (var site = 0; site < starts.Length; site++)
        {
            if (total[site] > 0)
            {
                text.Write(chromosome);
                Utf8.TryWrite(text.GetSpan(LongestRow), $"\t{starts[site] + 1}\t{starts[site] + 1}\t", out var length);
                text.Advance(length);
                text.Write(
                    total[site] < CommonDepths
                        ? CommonRowEnds[total[site]][methylated[site]]
                        : RowEnd(methylated[site], total[site]));
            }
        }
    }

    private static void FormatTruth(ArrayBufferWriter<byte> text, byte[] chromosome, SimulatedSites sites)
    {
        foreach (var (site, start) in sites.Counts.Starts.Index())
        {
            var category = sites.Categories[site] is { } known ? RateCategories.Names[(int)known] : "planted";
            text.Write(chromosome);
            Utf8.TryWrite(text.GetSpan(LongestRow), $"\t{start}\t{start + Interval.SiteLength}\t{category}", out var length);
            text.Advance(length);
            foreach (var states in sites.States)
            {
                text.Write([(byte)'\t', "upm"u8[(int)states[site]]]);
            }

            text.Write("\n"u8);
        }
    }
}
