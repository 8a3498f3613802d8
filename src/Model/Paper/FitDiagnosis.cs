using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>Puts into words where a fit should not be taken at face value.</summary>
internal sealed class FitDiagnosis(LineageTree tree, ParameterSpace space, Optimum optimum, ModelParameters errors)
{
    // A length is undetermined when its standard error exceeds both itself and this.
    private const double WideError = 0.25;

    private readonly ModelParameters fitted = space.ParametersAt(optimum.Point);

    public Estimation Summarise()
    {
        List<string> notes = [];
        if (!optimum.Converged)
        {
            notes.Add(
                "The fit has not converged: these parameters are the best found, not a maximum of the likelihood.");
        }

        List<int> undetermined = [];
        foreach (var (nodes, reason) in UndeterminedBranches())
        {
            undetermined.AddRange(nodes);
            var noun = nodes.Count == 1 ? "branch" : "branches";
            var names = string.Join(", ", nodes.Select(node => tree.Names[node]));
            notes.Add($"The data cannot determine the {noun} to {names}: {reason}");
        }

        if (DoubtAboutShape() is { } doubt)
        {
            notes.Add(doubt);
        }

        if (IsAtLower(ParameterSpace.UmAxis))
        {
            notes.Add("a(u,m) is at its bound of 0, as is usual: sites pass through p between u and m.");
        }

        var lengthErrors = errors.BranchLengths.Select((own, node) => undetermined.Contains(node) ? double.NaN : own);
        var knownErrors = errors with { BranchLengths = [.. lengthErrors] };
        return new Estimation(optimum.Converged, space.FreeParameters, knownErrors, [.. undetermined.Order()], notes);
    }

    private IEnumerable<(IReadOnlyList<int> Nodes, string Reason)> UndeterminedBranches()
    {
        if (space.Branches.Undetermined.Count > 0)
        {
            var reason = $"no cell type on one side was assayed. The length is set to {ParameterSpace.DefaultLength}.";
            yield return (space.Branches.Undetermined, reason);
        }

        foreach (var (group, nodes) in space.Branches.Determined.Index())
        {
            if (DoubtAboutLength(ParameterSpace.AxisOfGroup(group), nodes) is { } reason)
            {
                yield return (nodes, reason);
            }
        }
    }

    private string? DoubtAboutLength(int axis, int[] nodes)
    {
        if (IsAtUpper(axis))
        {
            return $"its ends look unrelated, and the length ran to the bound of {ParameterSpace.MaxLength}.";
        }

        // An error of NaN is not narrow.
        var length = fitted.BranchLengths[nodes[0]];
        var isNarrow = errors.BranchLengths[nodes[0]] <= Math.Max(length, WideError);
        if (!isNarrow && !IsAtLower(axis))
        {
            return $"the likelihood is nearly flat around the length of {length:G3}.";
        }

        var total = length * nodes.Length;
        return nodes.Length > 1 ? $"only their total length, {total:G3}, counts. It is shared equally." : null;
    }

    private string? DoubtAboutShape()
    {
        var hasShape = errors.RateCategories > 1;
        if (hasShape && IsAtUpper(ParameterSpace.ShapeAxis))
        {
            return $"The Gamma shape is at its bound of {ParameterSpace.MaxShape}: variable sites share one rate, "
                + "so slow, medium and fast differ little.";
        }

        if (hasShape && IsAtLower(ParameterSpace.ShapeAxis))
        {
            return $"The Gamma shape is at its bound of {ParameterSpace.MinShape}: "
                + "all but the fastest sites hardly change.";
        }

        if (errors.GammaShape > fitted.GammaShape)
        {
            return "The data cannot determine the Gamma shape, as happens with few cell types, "
                + "so slow, medium and fast mean little.";
        }

        return null;
    }

    private bool IsAtLower(int axis) => space.Bounds[axis].IsAtLower(optimum.Point[axis]);

    private bool IsAtUpper(int axis) => space.Bounds[axis].IsAtUpper(optimum.Point[axis]);
}
