using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>
/// One sample's reads as the model counts them: deep sites are scaled down to a limit. Levels must have been restated
/// by <see cref="LevelNoise"/>.
/// </summary>
internal readonly struct SampleReads(ReadCounts reads, int sample)
{
    private const int Limit = BetaBinomial.MaxDepth;

    private readonly int[] methylated = reads.Methylated[sample];
    private readonly int[] totals = reads.Total[sample];

    /// <summary>False for restated levels.</summary>
    public bool AreReal { get; } = Platform.Of(reads.Samples[sample]).IsReads;

    public int SiteCount => totals.Length;

    public (int Methylated, int Depth) this[int site]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => totals[site] <= Limit
            ? (Math.Min(methylated[site], totals[site]), totals[site])
            : ((int)Math.Round((double)methylated[site] * Limit / totals[site]), Limit);
    }

    public int Depth(int site) => Math.Min(totals[site], Limit);

    /// <summary>How many independent reads they are worth. Restated levels say just that.</summary>
    public float Weight(int site, float dispersion) =>
        AreReal ? Depth(site) / (1 + (Depth(site) - 1) * dispersion) : totals[site];

    /// <summary>0 without reads.</summary>
    public float Level(int site) => (float)Math.Min(methylated[site], totals[site]) / Math.Max(totals[site], 1);
}
