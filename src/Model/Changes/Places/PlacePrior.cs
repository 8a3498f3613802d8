namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>How often the level jumps on each branch, and in each group of samples. A rate of 0 holds it steady.</summary>
internal sealed record JumpRates(float[] Branches, float[] Groups)
{
    public JumpRates WithRate(IEnumerable<int> branches, float rate)
    {
        float[] rates = [.. Branches];
        foreach (var branch in branches)
        {
            rates[branch] = rate;
        }

        return this with { Branches = rates };
    }
}

/// <summary>What is expected of a place before its reads are seen.</summary>
/// <param name="Polymorphic">The rates at a common variant, which many donors carry.</param>
/// <param name="PolymorphicShare">The share of places that have one.</param>
internal sealed record PlacePrior(JumpRates Ordinary, JumpRates Polymorphic, float PolymorphicShare)
{
    public PlacePrior WithSteady(IEnumerable<int> branches) => WithRate(branches, 0);

    public PlacePrior WithChanging(IEnumerable<int> branches) => WithRate(branches, 1);

    private PlacePrior WithRate(IEnumerable<int> branches, float rate) =>
        new(Ordinary.WithRate(branches, rate), Polymorphic.WithRate(branches, rate), PolymorphicShare);
}
