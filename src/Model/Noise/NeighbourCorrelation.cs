namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>One sample's errors at two sites have the correlation <c>Share × exp(−distance / Range)</c>.</summary>
public sealed record NeighbourCorrelation(float Share, float Range)
{
    // Beyond this many ranges the decay stays a normal float.
    private const float FarRanges = 30;

    internal float At(int distance) => Share * Decay(distance);

    internal float Decay(int distance) => MathF.Exp(-Math.Min(distance / Range, FarRanges));

    /// <summary>The decay across the gap before each site, and after the last.</summary>
    internal float[] Decays(int[] starts)
    {
        var decays = new float[starts.Length + 1];
        for (var site = 1; site < starts.Length; site++)
        {
            decays[site] = Decay(starts[site] - starts[site - 1]);
        }

        return decays;
    }

    /// <summary>How many times the variance of a mean over these sites exceeds that of independent ones.</summary>
    internal float DesignEffect(ReadOnlySpan<int> starts)
    {
        var toEarlierSites = 0f;
        var overAllPairs = 0f;
        for (var site = 1; site < starts.Length; site++)
        {
            toEarlierSites = (toEarlierSites + 1) * Decay(starts[site] - starts[site - 1]);
            overAllPairs += toEarlierSites;
        }

        return 1 + 2 * Share * overAllPairs / starts.Length;
    }
}
