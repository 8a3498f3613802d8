namespace PhyloEpi.Tracks.Regions;

/// <summary>The sum of a per-base score over the bases that have one.</summary>
public readonly record struct ScoreSum(double Sum, int Bases)
{
    /// <summary>NaN where no base has a score.</summary>
    public double Mean => Sum / Bases;

    public static ScoreSum operator +(ScoreSum left, ScoreSum right) =>
        new(left.Sum + right.Sum, left.Bases + right.Bases);
}
