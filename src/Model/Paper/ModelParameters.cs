namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>One number for each of the states u, p and m.</summary>
public readonly record struct PerState(double U, double P, double M)
{
    public double this[int state] => state switch { 0 => U, 1 => P, _ => M };

    public double Sum() => U + P + M;

    public PerState Normalised() => new(U / Sum(), P / Sum(), M / Sum());

    /// <summary>The state with the largest number; the first, in a tie.</summary>
    public MethylationState Likeliest()
    {
        if (U >= P && U >= M)
        {
            return MethylationState.Unmethylated;
        }

        return P >= M ? MethylationState.Partial : MethylationState.Methylated;
    }

    internal static PerState From(Func<int, double> value) => new(value(0), value(1), value(2));
}

/// <summary>The symmetric part of the rate matrix, for each pair of states.</summary>
public readonly record struct Exchangeabilities(double Up, double Um, double Pm)
{
    public double Sum() => Up + Um + Pm;

    public Exchangeabilities Normalised() => new(Up / Sum(), Um / Sum(), Pm / Sum());

    /// <summary>Numbers the three pairs of distinct states 0, 1 and 2.</summary>
    internal static int PairOf(int state, int other) => state + other - 1;

    internal double OfPair(int pair) => pair switch { 0 => Up, 1 => Um, _ => Pm };
}

/// <summary>The Γ+I model of Capra and Kostka (2014).</summary>
/// <param name="BranchLengths">Expected changes of state, by child node; the root's entry is 0.</param>
public sealed record ModelParameters(
    double InvariantFraction,
    double GammaShape,
    int RateCategories,
    PerState InvariantFrequencies,
    PerState Equilibrium,
    Exchangeabilities Exchangeabilities,
    IReadOnlyList<double> BranchLengths)
{
    public const int MaxRateCategories = 64;

    /// <summary>The rate of each Gamma category, slowest first.</summary>
    public double[] Rates() => GammaRates.BinMeans(GammaShape, RateCategories);

    /// <summary>The expected share of all sites whose state at the node differs from that at its parent.</summary>
    public double VisibleChange(int node)
    {
        var matrix = new RateMatrix(Equilibrium, Exchangeabilities);
        var unchanged = Rates().Average(rate => UnchangedShare(matrix.Transitions(rate * BranchLengths[node])));
        return (1 - InvariantFraction) * (1 - unchanged);
    }

    private double UnchangedShare(StateMatrix transitions) =>
        PerState.From(state => Equilibrium[state] * transitions[state][state]).Sum();
}
