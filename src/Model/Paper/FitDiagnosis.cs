using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>Puts into words where a fit should not be taken at face value.</summary>
internal static class FitDiagnosis
{
    // A length is undetermined when its standard error exceeds both itself and this.
    private const double WideError = 0.25;

    public static Estimation Of(LineageTree tree, ParameterSpace space, Optimum optimum, ModelParameters errors)
    {
        var fitted = space.ParametersAt(optimum.Point);
        List<string> notes = [];
        List<int> undetermined = [];
        if (!optimum.Converged)
        {
            notes.Add("The fit has not converged: these parameters are the best found, not a maximum of the likelihood.");
        }

        if (space.Branches.Undetermined is { Count: > 0 } unseen)
        {
            Undetermined(unseen, $"no cell type on one side was assayed. The length is set to {ParameterSpace.DefaultLength}.");
        }

        foreach (var (group, nodes) in space.Branches.Determined.Index())
        {
            var (axis, length, error) =
                (ParameterSpace.AxisOfGroup(group), fitted.BranchLengths[nodes[0]], errors.BranchLengths[nodes[0]]);
            if (IsAtUpper(axis))
            {
                Undetermined(nodes, $"its ends look unrelated, and the length ran to the bound of {ParameterSpace.MaxLength}.");
            }
            else if (!IsAtLower(axis) && !(error <= Math.Max(length, WideError)))
            {
                Undetermined(nodes, $"the likelihood is nearly flat around the length of {length:G3}.");
            }
            else if (nodes.Length > 1)
            {
                Undetermined(nodes, $"only their total length, {length * nodes.Length:G3}, counts. It is shared equally.");
            }
        }

        if (errors.RateCategories > 1 && (IsAtLower(ParameterSpace.ShapeAxis) || IsAtUpper(ParameterSpace.ShapeAxis)))
        {
            notes.Add(IsAtUpper(ParameterSpace.ShapeAxis)
                ? $"The Gamma shape is at its bound of {ParameterSpace.MaxShape}: variable sites share one rate, so slow, "
                    + "medium and fast differ little."
                : $"The Gamma shape is at its bound of {ParameterSpace.MinShape}: all but the fastest sites hardly change.");
        }
        else if (errors.GammaShape > fitted.GammaShape)
        {
            notes.Add("The data cannot determine the Gamma shape, as happens with few cell types, "
                + "so slow, medium and fast mean little.");
        }

        if (IsAtLower(ParameterSpace.UmAxis))
        {
            notes.Add("a(u,m) is at its bound of 0, as is usual: sites pass through p between u and m.");
        }

        double[] lengthErrors = [.. errors.BranchLengths.Select((error, node) => undetermined.Contains(node) ? double.NaN : error)];
        var freeParameters = space.Bounds.Count(bound => bound.Lower < bound.Upper);
        return new Estimation(
            optimum.Converged, freeParameters, errors with { BranchLengths = lengthErrors }, [.. undetermined.Order()], notes);

        bool IsAtLower(int axis) => space.Bounds[axis].IsAtLower(optimum.Point[axis]);

        bool IsAtUpper(int axis) => space.Bounds[axis].IsAtUpper(optimum.Point[axis]);

        void Undetermined(IReadOnlyList<int> nodes, string reason)
        {
            undetermined.AddRange(nodes);
            var names = string.Join(", ", nodes.Select(node => tree.Names[node]));
            notes.Add($"The data cannot determine the {(nodes.Count == 1 ? "branch" : "branches")} to {names}: {reason}");
        }
    }
}
