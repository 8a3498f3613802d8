using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>One parameter of the paper's model, under the paper's symbol.</summary>
/// <param name="Error">The standard error; null for a parameter that is given, counted or at its bound.</param>
internal sealed record ParameterRow(string Name, string Meaning, double Value, double? Error)
{
    public static IEnumerable<ParameterRow> AllOf(ModelParameters fitted, ModelParameters? errors)
    {
        yield return Row("β", "share of sites in the invariant class", model => model.InvariantFraction);
        if (fitted.RateCategories > 1)
        {
            var rates = string.Join(", ", fitted.Rates().Select(rate => $"{rate:0.###}"));
            yield return Row("α", $"Gamma shape, giving the rates {rates}", model => model.GammaShape);
        }

        foreach (var (state, letter) in States.Letters.Index())
        {
            var meaning = $"equilibrium share of {letter} at variable sites";
            yield return Row($"π({letter})", meaning, model => model.Equilibrium[state]);
        }

        yield return Row("a(u,p)", "exchangeability of u and p", model => model.Exchangeabilities.Up);
        yield return Row("a(u,m)", "exchangeability of u and m", model => model.Exchangeabilities.Um);
        yield return Row("a(p,m)", "exchangeability of p and m", model => model.Exchangeabilities.Pm);
        foreach (var (state, letter) in States.Letters.Index())
        {
            var meaning = $"share of {letter} in the invariant class";
            yield return Row($"p({letter})", meaning, model => model.InvariantFrequencies[state]);
        }

        ParameterRow Row(string name, string meaning, Func<ModelParameters, double> valueIn) =>
            new(name, meaning, valueIn(fitted), errors is null ? null : FiniteOrNull(valueIn(errors)));
    }

    /// <summary>JSON has no NaN.</summary>
    public static double? FiniteOrNull(double? value) => double.IsFinite(value ?? double.NaN) ? value : null;
}
