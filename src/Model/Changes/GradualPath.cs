using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>A place that moves the same way on successive branches, none of which has most of the change.</summary>
/// <param name="Branches">From the earliest to the last.</param>
internal sealed record GradualPath(List<int> Branches, float Delta, float Score)
{
    // Logs of Bayes factors: what each step needs, and what the path needs to outweigh a single jump.
    private const double MinStepEvidence = 0.5;
    private const double MinEvidenceOverJump = 6;

    // The prior chance with which a step is tried. Its Bayes factor does not depend on it.
    private const float TrialRate = 0.01f;

    private const float MinStepOfRealChange = 1f / 3;
    private const float MaxShareOfOneStep = 0.7f;

    /// <summary>Null if the change is not part of one.</summary>
    public static GradualPath? Through(BranchChange change, PlaceQuestion question, StudyDesign design, float minChange)
    {
        var sign = Math.Sign(change.Delta);
        var leastStep = sign * MinStepOfRealChange * minChange;
        List<int> path = [change.Branch];
        while (BestStep(question, path, NextSteps(design, path), leastStep) is { } step)
        {
            path.Insert(step < path[0] ? 0 : path.Count, step);
        }

        // The branch that the search began with must earn its place as the others did.
        if (path.Count == 1 || BestStep(question, path, [change.Branch], leastStep) is null)
        {
            return null;
        }

        var fit = question.Fit(question.Prior.WithChanging(path));
        var withAllSteps = fit.LogEvidence;
        var sizes = path.ConvertAll(step => sign * fit.Of(step).Delta);
        if (sizes.Min() <= 0 || sizes.Max() > MaxShareOfOneStep * sizes.Sum())
        {
            return null;
        }

        var steady = question.Prior.WithSteady(path);
        var withOneJump = path.Max(step => question.Fit(steady.WithChanging([step])).LogEvidence);
        if (withAllSteps - withOneJump < MinEvidenceOverJump)
        {
            return null;
        }

        var score = question.Fit(question.Prior).LogEvidence - question.Fit(steady).LogEvidence;
        return new GradualPath(path, sign * sizes.Sum(), (float)score);
    }

    /// <summary>The candidate that most clearly moves with the path, if any does.</summary>
    private static int? BestStep(PlaceQuestion question, List<int> path, List<int> candidates, float leastStep)
    {
        var tried = candidates.FindAll(question.Prior.AllowsChangeOn);
        var fit = question.Fit(question.Prior.WithChanging(path).WithRate(tried, TrialRate));
        int? best = null;
        var bestEvidence = MinStepEvidence;
        foreach (var step in tried)
        {
            var verdict = fit.Of(step);
            var evidence = verdict.LogOdds - Math.Log(TrialRate);
            if (evidence >= bestEvidence && verdict.Delta / leastStep >= 1)
            {
                best = step;
                bestEvidence = evidence;
            }
        }

        return best;
    }

    // Two steps can be told from one only if the cell type between them has samples.
    private static List<int> NextSteps(StudyDesign design, List<int> path)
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

        return steps;
    }
}
