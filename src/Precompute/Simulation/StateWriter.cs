using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>Writes the true category and states of each simulated site.</summary>
internal sealed class StateWriter : IDisposable
{
    public const string File = "truth.tsv.gz";

    private const int LongestFields = 64;

    private readonly GZipStream file;

    public StateWriter(string folder, IReadOnlyList<string> cellTypes)
    {
        file = CallWriter.CreateCompressed(Path.Combine(folder, File));
        var stateColumns = string.Concat(cellTypes.Select(name => $"\t{name}.state"));
        file.Write(Encoding.UTF8.GetBytes($"chrom\tstart\tend\tcategory{stateColumns}\n"));
    }

    public void Write(Chromosome chromosome, SimulatedSites sites)
    {
        var name = Encoding.UTF8.GetBytes(chromosome.Name);
        var text = new ArrayBufferWriter<byte>();
        foreach (var (site, start) in sites.Counts.Starts.Index())
        {
            var end = start + Interval.SiteLength;
            var category = sites.Categories[site] is { } known ? RateCategories.Names[(int)known] : "planted";
            text.Write(name);
            Utf8.TryWrite(text.GetSpan(LongestFields), $"\t{start}\t{end}\t{category}", out var length);
            text.Advance(length);
            foreach (var states in sites.States)
            {
                text.Write([(byte)'\t', "upm"u8[(int)states[site]]]);
            }

            text.Write("\n"u8);
        }

        file.Write(text.WrittenSpan);
    }

    public void Dispose() => file.Dispose();
}
