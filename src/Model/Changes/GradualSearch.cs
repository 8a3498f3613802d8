using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>Finds whether a place moves the same way on successive branches, none of which has most of it.</summary>
/// <param name="fit">Holds the place under its own prior.</param>
/// <param name="refit">Of the same place, for trying other assumptions.</param>
internal sealed class GradualSearch(StudyDesign design, PlaceFit fit, PlaceFit refit, float minChange)
{
    public const float MinStepOfRealChange = 1f / 3;

    // Logs of Bayes factors: what each step needs, and what the path needs to outweigh a single jump.
    private const double MinStepEvidence = 0.5;
    private const double MinEvidenceOverJump = 6;

    // The search begins only if a branch next to the change has this chance.
    private const double WorthTrying = 0.02;

    // The prior chance with which a step is tried. Its Bayes factor does not depend on it.
    private const float TrialRate = 0.01f;

    private const float MaxShareOfOneStep = 0.7f;

    /// <summary>The gradual change that this one is a step of, if any.</summary>
    public BranchChange? Through(BranchChange change)
    {
        var sign = Math.Sign(change.Delta);
        if (PathThrough(change.Branch, sign) is not { } path)
        {
            return null;
        }

        var withAllSteps = refit.Fit(fit.Prior.WithChanging(path)).LogEvidence;
        var sizes = path.ConvertAll(step => sign * refit.Of(step).Delta);
        if (sizes.Min() <= 0 || sizes.Max() > MaxShareOfOneStep * sizes.Sum())
        {
            return null;
        }

        var steady = fit.Prior.WithSteady(path);
        var withOneJump = path.Max(step => refit.Fit(steady.WithChanging([step])).LogEvidence);
        if (withAllSteps - withOneJump < MinEvidenceOverJump)
        {
            return null;
        }

        return change with
        {
            Kind = ChangeKind.Gradual,
            Since = design.Tree.Parent(path[0]),
            Branch = path[^1],
            Delta = sign * sizes.Sum(),
            Score = (float)(fit.LogEvidence - refit.Fit(steady).LogEvidence),
            Alternative = null,
        };
    }

    /// <summary>Two or more branches, from the earliest to the last.</summary>
    private List<int>? PathThrough(int branch, int sign)
    {
        List<int> path = [branch];
        if (!NextSteps(path).Select(fit.Of).Any(next => next.Chance >= WorthTrying && IsStep(next, sign)))
        {
            return null;
        }

        while (BestStep(path, NextSteps(path), sign) is { } step)
        {
            path.Insert(step < path[0] ? 0 : path.Count, step);
        }

        // The branch that the search began with must earn its place as the others did.
        return path.Count > 1 && BestStep(path, [branch], sign) is not null ? path : null;
    }

    private bool IsStep(BranchVerdict verdict, int sign) => sign * verdict.Delta >= MinStepOfRealChange * minChange;

    /// <summary>The candidate that most clearly moves with the path, if any does.</summary>
    private int? BestStep(List<int> path, List<int> candidates, int sign)
    {
        refit.Fit(fit.Prior.WithChanging(path).WithRate(candidates, TrialRate));
        int? best = null;
        var bestEvidence = MinStepEvidence;
        foreach (var step in candidates)
        {
            var verdict = refit.Of(step);
            var evidence = verdict.LogOdds - Math.Log(TrialRate);
            if (evidence >= bestEvidence && IsStep(verdict, sign))
            {
                best = step;
                bestEvidence = evidence;
            }
        }

        return best;
    }

    // Two steps can be told from one only if the cell type between them has samples.
    private List<int> NextSteps(List<int> path)
    {
        List<int> steps = [];
        var top = design.Tree.Parent(path[0]);
        if (design.Replicates[top].Length > 0)
        {
            steps.Add(top);
        }

        if (design.Replicates[path[^1]].Length > 0)
        {
            steps.AddRange(design.Tree.Children(path[^1]));
        }

        return steps.FindAll(fit.Prior.AllowsChangeOn);
    }
}
