namespace PhyloEpi.Tracks.Model.Changes.Places;

internal enum PlaceKind
{
    /// <summary>Changes and effects are rare, and independent of each other.</summary>
    Ordinary,

    /// <summary>The level moves on many branches, most of them slightly, and replicates agree.</summary>
    Dynamic,

    /// <summary>Many donors carry a variant, so replicates disagree in many cell types.</summary>
    Polymorphic,
}

/// <summary>A kind of place, with how often the level jumps there. A rate of 0 holds it steady.</summary>
/// <param name="Share">Of all places.</param>
/// <param name="Branches">The rate by branch.</param>
/// <param name="Groups">The rate by group of samples.</param>
internal sealed record Regime(PlaceKind Kind, float Share, float[] Branches, float[] Groups);

/// <summary>What is expected of a place before its reads are seen.</summary>
internal sealed record PlacePrior(Regime[] Regimes)
{
    public PlacePrior WithSteady(IEnumerable<int> branches) => WithRate(branches, 0);

    public PlacePrior WithChanging(IEnumerable<int> branches) => WithRate(branches, 1);

    public PlacePrior WithRate(IEnumerable<int> branches, float rate)
    {
        var regimes = Array.ConvertAll(Regimes, regime => regime with { Branches = [.. regime.Branches] });
        foreach (var branch in branches)
        {
            Array.ForEach(regimes, regime => regime.Branches[branch] = rate);
        }

        return new PlacePrior(regimes);
    }

    public bool AllowsChangeOn(int branch) => Regimes[0].Branches[branch] > 0;

    public bool AllowsEffectOf(int group) => Regimes.Any(regime => regime.Groups[group] > 0);
}
