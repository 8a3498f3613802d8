using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Formats.Bbi.Deflate;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// Writes a bigWig with one value for each CpG. Add sites in <see cref="TrackOrder"/>, then call <see cref="Finish"/>.
/// </summary>
/// <param name="stream">Seekable and empty; it is left open.</param>
/// <param name="expectedSites">Roughly how many will be added; it sets the finest zoom level.</param>
public sealed class BigWigWriter(Stream stream, Genome genome, long expectedSites) : IDisposable
{
    private const int SitesPerBlock = 8192;

    // The start, then the value.
    private const int WordsPerSite = 2;
    private const int NoStep = 0;
    private const int HeaderWords = BbiLayout.WigHeaderSize / sizeof(int);

    private readonly BbiWriter file = new(stream, genome, expectedSites, schema: null);
    private readonly byte[] block = new byte[SizeOf(SitesPerBlock) + RowDeflater.Slack];
    private int blockSites;
    private int blockChromosome;
    private ulong earliestPoint;

    /// <summary>
    /// Adds a value for each of the CpGs whose Cs are at these starts. NaN is no value, and is left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Chromosome chromosome, ReadOnlySpan<int> starts, ReadOnlySpan<float> values)
    {
        if (file.Order.IdOf(chromosome) != blockChromosome)
        {
            Flush();
            blockChromosome = file.Order.IdOf(chromosome);
        }

        var words = MemoryMarshal.Cast<byte, int>(block.AsSpan());
        for (var row = 0; row < starts.Length; row++)
        {
            var site = Interval.OfSite(starts[row]);
            var value = values[row];
            if (float.IsNaN(value))
            {
                continue;
            }

            file.CheckItem(chromosome, site, earliestPoint);
            earliestPoint = BlockEntry.Point(blockChromosome, site.End);
            file.Zooms.Add(blockChromosome, site.Start, site.End, value);
            words[HeaderWords + (WordsPerSite * blockSites)] = site.Start;
            words[HeaderWords + (WordsPerSite * blockSites) + 1] = BitConverter.SingleToInt32Bits(value);
            blockSites++;
            if (blockSites == SitesPerBlock)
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

    private static int SizeOf(int sites) => (HeaderWords + (WordsPerSite * sites)) * sizeof(int);

    private void Flush()
    {
        if (blockSites == 0)
        {
            return;
        }

        var size = SizeOf(blockSites);
        var words = MemoryMarshal.Cast<byte, int>(block.AsSpan(0, size));
        var start = words[HeaderWords];
        var end = words[^WordsPerSite] + Interval.SiteLength;

        // The header ends in a byte for the kind, a reserved one, and two for the number of items.
        var kindAndCount = (int)WigBlockKind.VariableStep | (blockSites << 16);
        ReadOnlySpan<int> header = [blockChromosome, start, end, NoStep, Interval.SiteLength, kindAndCount];
        header.CopyTo(words);

        // All sites resemble the one before, so they pass as one row.
        var sites = new Row(SizeOf(0), WordsPerSite * sizeof(int), WordsPerSite * sizeof(int));
        file.WriteDataBlock(blockChromosome, new Interval(start, end), block, size, [sites]);
        blockSites = 0;
    }
}
