namespace PhyloEpi.Tracks.Model.Paper;

/// <param name="RateCategories">Gamma bins; with 1, all variable sites share a rate.</param>
/// <param name="HasInvariantClass">False leaves out the +I.</param>
public sealed record FitOptions(
    int RateCategories = 3, bool HasInvariantClass = true, int MaxIterations = 1000, int Threads = 1);

/// <summary>How parameters were estimated, and how far they can be trusted.</summary>
/// <param name="StandardErrors">
/// In the shape of the parameters; NaN for one that is fixed, at a bound or undetermined.
/// </param>
/// <param name="UndeterminedBranches">Nodes whose own branch length the data cannot determine.</param>
/// <param name="Notes">What the user should know, in sentences.</param>
public sealed record Estimation(
    bool Converged,
    int FreeParameters,
    ModelParameters StandardErrors,
    IReadOnlyList<int> UndeterminedBranches,
    IReadOnlyList<string> Notes);

/// <param name="Estimation">Null if the parameters were given rather than fitted.</param>
public sealed record ModelFit(
    ModelParameters Parameters, double LogLikelihood, long Sites, int Patterns, Estimation? Estimation);

/// <summary>The fit to the whole genome and, if they were asked for, those to single chromosomes, by name.</summary>
public sealed record FittedModels(ModelFit Genome, IReadOnlyDictionary<string, ModelFit> ByChromosome)
{
    /// <summary>The parameters that this chromosome's sites are classified with.</summary>
    public ModelParameters For(string chromosome) => ByChromosome.GetValueOrDefault(chromosome, Genome).Parameters;
}
