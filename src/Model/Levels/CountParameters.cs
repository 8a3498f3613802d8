using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>All that the count model learns, as plain data. docs/levels.md has the equations.</summary>
/// <param name="CellTypes">By name.</param>
/// <param name="RootLevels">By site class, the chance of each hidden level at the root.</param>
/// <param name="ClassTransitions">By band of distance and a site's class, the chance of each class at the next.</param>
/// <param name="Correction">Null if there were too few reads to learn one.</param>
public sealed record CountParameters(
    IReadOnlyDictionary<string, CellTypeParameters> CellTypes,
    NeighbourCorrelation Correlation,
    float[][] RootLevels,
    float[][][] ClassTransitions,
    ForecastCorrection? Correction = null);

/// <param name="Dispersion">The beta-binomial correlation of two reads of one sample.</param>
/// <param name="Moves">By tempo and band of the parent's level, the chance of each move. Empty for the root.</param>
public sealed record CellTypeParameters(float Dispersion, float[][][] Moves);

/// <summary>A small network that corrects the chances of u, p and m where a cell type has no reads.</summary>
/// <param name="Thresholds">The states that it was trained on. It is not used for others.</param>
/// <param name="Inputs">By feature, the weight of each hidden unit.</param>
/// <param name="CellTypes">By cell type, the bias of each hidden unit.</param>
/// <param name="Outputs">By state, the weight of each hidden unit.</param>
/// <param name="Softness">How far a unit's corner is rounded. Files that do not say have plain rectifiers.</param>
public sealed record ForecastCorrection(
    StateThresholds Thresholds,
    float[][] Inputs,
    IReadOnlyDictionary<string, float[]> CellTypes,
    float[][] Outputs,
    float Softness = 0);

/// <param name="MinChange">The smallest difference in level that counts as a real change.</param>
public sealed record CountOptions(
    StateThresholds Thresholds, double MinChange = CountOptions.DefaultMinChange, int Threads = 1)
{
    public const double DefaultMinChange = 0.2;
}
