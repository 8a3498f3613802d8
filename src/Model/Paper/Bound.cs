namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>The range within which the optimiser may move along one axis.</summary>
internal readonly record struct Bound(double Lower, double Upper)
{
    private const double Rounding = 1e-9;

    /// <summary>False for an axis that is held at one value.</summary>
    public bool IsFree => Lower < Upper;

    public double Clamp(double value) => Math.Clamp(value, Lower, Upper);

    public bool IsAtLower(double value) => value <= Lower + Rounding;

    public bool IsAtUpper(double value) => value >= Upper - Rounding;

    public bool IsInside(double value) => !IsAtLower(value) && !IsAtUpper(value);
}
