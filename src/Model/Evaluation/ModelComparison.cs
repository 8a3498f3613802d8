using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <param name="Parameters">The free ones, and the two invariant frequencies that are counted from the data.</param>
public sealed record ComparedModel(
    int RateCategories, bool HasInvariantClass, double LogLikelihood, int Parameters, bool Converged)
{
    public double Aic => 2 * (Parameters - LogLikelihood);
}

/// <summary>One rate, Γ and Γ+I, each fitted to the same sites. With one rate category there is no Γ.</summary>
public sealed record ModelComparison(long Sites, IReadOnlyList<ComparedModel> Models)
{
    /// <param name="known">Γ+I as fitted to these very patterns, if that has been done.</param>
    public static ModelComparison Of(LineageTree tree, PatternCounts patterns, FitOptions options, ModelFit? known)
    {
        var gamma = options with { HasInvariantClass = false };
        FitOptions[] simpler = [gamma with { RateCategories = 1 }, gamma];
        var full = known is { Estimation: { } estimation }
            ? Row(options, known.LogLikelihood, estimation.FreeParameters, estimation.Converged)
            : Fit(options);
        return new ModelComparison(patterns.Sites, [.. simpler.Distinct().Select(Fit), full]);

        ComparedModel Fit(FitOptions model)
        {
            var (space, optimum, _) = ModelFitter.Maximise(tree, patterns, model);
            return Row(model, optimum.Value, space.FreeParameters, optimum.Converged);
        }
    }

    private static ComparedModel Row(FitOptions model, double logLikelihood, int freeParameters, bool converged)
    {
        var parameters = freeParameters + (model.HasInvariantClass ? States.Count - 1 : 0);
        return new(model.RateCategories, model.HasInvariantClass, logLikelihood, parameters, converged);
    }
}
