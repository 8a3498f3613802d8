namespace PhyloEpi.Tracks.Model.Paper;

public enum RateCategory : byte
{
    Invariant,
    Slow,
    Medium,
    Fast,
}

public static class RateCategories
{
    /// <summary>By <see cref="RateCategory"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["invariant", "slow", "medium", "fast"];

    /// <summary>
    /// Names a rate class: 0 is invariant and the Gamma bins count from 1. However many bins there are, each is named
    /// after the third of the distribution that holds its midpoint.
    /// </summary>
    public static RateCategory OfClass(int rateClass, int gammaBins)
    {
        if (rateClass == 0)
        {
            return RateCategory.Invariant;
        }

        var midpointInHalfBins = (2 * rateClass) - 1;
        var third = 3 * midpointInHalfBins / (2 * gammaBins);
        return RateCategory.Slow + (byte)third;
    }
}
