using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>One sample's reads as the model counts them: deep sites are scaled down to a limit.</summary>
internal readonly struct SampleReads(ReadCounts reads, int sample)
{
    private readonly int[] methylated = reads.Methylated[sample];
    private readonly int[] totals = reads.Total[sample];
    private readonly int limit = reads.Samples[sample].HasCounts ? BetaBinomial.MaxDepth : CountSource.NominalDepth;

    public int SiteCount => totals.Length;

    public (int Methylated, int Depth) this[int site]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => totals[site] <= limit
            ? (Math.Min(methylated[site], totals[site]), totals[site])
            : ((int)Math.Round((double)methylated[site] * limit / totals[site]), limit);
    }

    public int Depth(int site) => Math.Min(totals[site], limit);

    /// <summary>0 without reads.</summary>
    public float Level(int site) => (float)Math.Min(methylated[site], totals[site]) / Math.Max(totals[site], 1);
}
