using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Evaluation;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>A place that moves the same way on successive branches, none of which has most of the change.</summary>
/// <param name="Branches">From the earliest to the last.</param>
internal sealed record GradualPath(List<int> Branches, float Delta, float Score)
{
    // Logs of Bayes factors: what each further step needs, and what they need together to outweigh a single jump.
    private const double MinStepEvidence = 0.5;
    private const double MinEvidence = 4;

    private const float MinStepOfRealChange = 1f / 3;
    private const float MaxShareOfOneStep = 0.7f;

    /// <summary>Null if a change on the branch is not part of one. The fit is left in no particular state.</summary>
    public static GradualPath? Through(
        int branch, bool isGain, PlaceQuestion question, StudyDesign design, float minChange)
    {
        List<int> path = [branch];
        var evidence = 0.0;
        var fit = question.Fit(question.Prior.WithChanging(path));
        while (BestStep() is { } step)
        {
            path.Insert(step < path[0] ? 0 : path.Count, step);
            evidence += EvidenceFor(step);
            fit = question.Fit(question.Prior.WithChanging(path));
        }

        float[] steps = [.. path.Select(step => Forward(fit.Of(step).Delta))];
        if (evidence < MinEvidence || steps.Min() <= 0 || steps.Max() > MaxShareOfOneStep * steps.Sum())
        {
            return null;
        }

        var withPath = question.Fit(question.Prior).LogEvidence;
        var withoutPath = question.Fit(question.Prior.WithSteady(path)).LogEvidence;
        return new GradualPath(path, Forward(steps.Sum()), (float)(withPath - withoutPath));

        float Forward(float delta) => isGain ? delta : -delta;

        double EvidenceFor(int step) => fit.Of(step).LogOdds - Math.Log(question.Prior.Ordinary.Branches[step]);

        int? BestStep() => NextSteps(design, path)
            .Where(step => question.Prior.Ordinary.Branches[step] > 0)
            .Where(step => Forward(fit.Of(step).Delta) >= MinStepOfRealChange * minChange)
            .Where(step => EvidenceFor(step) >= MinStepEvidence)
            .OrderByDescending(EvidenceFor)
            .Select(step => (int?)step)
            .FirstOrDefault();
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
