using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

/// <summary>
/// Decides where the CpGs are in a run of neighbouring positions. Cs and Gs alternate, but a stray row breaks the
/// count, so it takes the CpGs that together have the most reads behind them. Each scores the logarithm of its reads,
/// so that two modest CpGs outweigh one deep one between them.
/// </summary>
internal sealed class StrandPairing
{
    // What a read is worth beside one that has a partner at the next base.
    private const float WorthOfKnownC = 2;
    private const float WorthOfLikelyC = 0.25f;

    /// <summary>A run starts with a C unless that has clearly fewer reads behind it: this many doublings.</summary>
    private const float CostOfPassing = 0.8f;

    private float[] bestFrom = [];
    private bool[] startsSite = [];

    /// <summary>For each position and one more, whether a site starts there if none covers it from before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<bool> Choose(ReadOnlySpan<RowWeight> run)
    {
        if (bestFrom.Length < run.Length + Interval.SiteLength)
        {
            bestFrom = new float[2 * (run.Length + Interval.SiteLength)];
            startsSite = new bool[bestFrom.Length];
        }

        bestFrom.AsSpan(run.Length, Interval.SiteLength).Clear();
        startsSite[run.Length] = false;
        for (var index = run.Length - 1; index >= 0; index--)
        {
            var next = index + 1 < run.Length ? run[index + 1] : default;
            var reads = Math.Min(run[index].OfEitherBase, next.OfEitherBase)
                + (WorthOfKnownC * run[index].OfKnownC)
                + (WorthOfLikelyC * run[index].OfLikelyC);
            var ifTaken = MathF.Log2(1 + reads) + bestFrom[index + Interval.SiteLength];
            var ifPassed = Math.Max(0, bestFrom[index + 1] - (next.OfKnownC > 0 ? 0 : CostOfPassing));
            startsSite[index] = reads > 0 && ifTaken >= ifPassed;
            bestFrom[index] = startsSite[index] ? ifTaken : ifPassed;
        }

        return startsSite.AsSpan(0, run.Length + 1);
    }
}
