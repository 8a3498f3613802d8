using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// Writes a bigWig with one value for each CpG. Add sites in <see cref="TrackOrder"/>, then call <see cref="Finish"/>.
/// </summary>
/// <param name="stream">Seekable and empty; it is left open.</param>
/// <param name="expectedSites">Roughly how many will be added; it sets the finest zoom level.</param>
public sealed class BigWigWriter(Stream stream, Genome genome, long expectedSites) : IDisposable
{
    private const int SitesPerBlock = 2048;
    private const int HeaderWords = BbiLayout.WigHeaderSize / sizeof(int);

    private readonly BbiWriter file = new(stream, genome, expectedSites, schema: null);
    private readonly int[] block = new int[HeaderWords + (2 * SitesPerBlock)];
    private int blockSites;
    private int blockChromosome;
    private ulong earliestPoint;

    /// <summary>Adds a value for each of the CpGs whose Cs are at these starts. NaN is no value, and is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Chromosome chromosome, ReadOnlySpan<int> starts, ReadOnlySpan<float> values)
    {
        if (file.Order.IdOf(chromosome) != blockChromosome)
        {
            Flush();
            blockChromosome = file.Order.IdOf(chromosome);
        }

        for (var row = 0; row < starts.Length; row++)
        {
            var (site, value) = (Interval.OfSite(starts[row]), values[row]);
            if (float.IsNaN(value))
            {
                continue;
            }

            file.CheckItem(chromosome, site, earliestPoint);
            earliestPoint = BlockEntry.Point(blockChromosome, site.End);
            file.Zooms.Add(blockChromosome, site.Start, site.End, value);
            block[HeaderWords + (2 * blockSites)] = site.Start;
            block[HeaderWords + (2 * blockSites) + 1] = BitConverter.SingleToInt32Bits(value);
            if (++blockSites == SitesPerBlock)
            {
                Flush();
            }
        }
    }

    public void Finish()
    {
        Flush();
        file.Finish(file.BlockCount, []);
    }

    public void Dispose() => file.Dispose();

    private void Flush()
    {
        if (blockSites == 0)
        {
            return;
        }

        var words = block.AsSpan(0, HeaderWords + (2 * blockSites));
        var (start, end) = (words[HeaderWords], words[^2] + Interval.SiteLength);
        const int NoStep = 0;
        ReadOnlySpan<int> header =
            [blockChromosome, start, end, NoStep, Interval.SiteLength, (int)WigBlockKind.VariableStep | (blockSites << 16)];
        header.CopyTo(words);
        file.WriteDataBlock(blockChromosome, start, end, MemoryMarshal.AsBytes(words));
        blockSites = 0;
    }
}
