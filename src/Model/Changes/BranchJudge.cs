using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>Says what a fitted place shows of one branch: a change, a step of a gradual one, or nothing.</summary>
/// <param name="fit">Holds the place under its own prior.</param>
/// <param name="refit">Of the same place, for trying other assumptions.</param>
internal sealed class BranchJudge(StudyDesign design, PlaceFit fit, PlaceFit refit, float minChange)
{
    /// <summary>Below this chance a branch is not worth a second look, even if only its neighbour competes.</summary>
    public const double MinChance = 0.05;

    // A rival branch has at least this share of the chance, and at most this multiple.
    private const double MinRivalRatio = 0.1;
    private const double MaxRivalRatio = 2;

    // Two branches whose chances add up to more than this both change, and are no rivals.
    private const double MaxExclusiveChance = 1.05;

    private const double SureChance = 0.9;

    private readonly int[] allBranches = [.. design.Tree.Branches];
    private readonly GradualSearch gradual = new(design, fit, refit, minChange);

    public BranchChange? Judge(BranchChange place, BranchSplit split)
    {
        var verdict = fit.Of(split.Branch);
        if (verdict.Chance < MinChance)
        {
            return null;
        }

        var change = place with
        {
            Since = design.Tree.Parent(split.Branch),
            Branch = split.Branch,
            Delta = verdict.Delta,
            Score = (float)verdict.LogOdds,
            Boost = BoostOf(split.Branch, verdict),
            Alternative = split.Twins is [var twin, ..] ? twin : null,
        };

        // One or two sites seldom say enough to find a path, or to be listed under a doubtful branch.
        return change.Kind == ChangeKind.Site ? change : gradual.Through(change) ?? WithRival(change, verdict.Chance);
    }

    // Only a branch that a group mimics has outliers in its null, and only a lone change owns the place's evidence.
    private float BoostOf(int branch, BranchVerdict verdict)
    {
        if (verdict.Chance < SureChance || !design.MimickedBranches.Contains(branch))
        {
            return 0;
        }

        if (design.Splits.Any(other => other.Branch != branch && fit.Of(other.Branch).Chance > 1 - SureChance))
        {
            return 0;
        }

        var againstNoChange = fit.LogEvidence - refit.Fit(fit.Prior.WithSteady(allBranches)).LogEvidence;
        return (float)Math.Max(0, againstNoChange - verdict.LogOdds);
    }

    // A sure change on one of two branches is listed with the other as its alternative, and scored as if that were not.
    private BranchChange? WithRival(BranchChange change, double chance)
    {
        var (rival, rivalChance) = RivalOf(change.Branch, chance);
        if (rival is null)
        {
            return change;
        }

        if (rivalChance > MaxRivalRatio * chance)
        {
            return null;
        }

        var verdict = refit.Fit(fit.Prior.WithSteady([rival.Value])).Of(change.Branch);
        return change with
        {
            Delta = verdict.Delta,
            Score = (float)verdict.LogOdds,
            Alternative = change.Alternative ?? rival,
        };
    }

    private (int? Branch, double Chance) RivalOf(int branch, double chance)
    {
        int? rival = null;
        var best = MinRivalRatio * chance;
        var most = MaxExclusiveChance - chance;
        foreach (var split in best < most ? design.Splits : [])
        {
            var other = fit.Of(split.Branch);
            if (split.Branch != branch && other.Chance >= best && other.Chance <= most && IsRealStep(other.Delta))
            {
                rival = split.Branch;
                best = other.Chance;
            }
        }

        return (rival, best);
    }

    // At a dynamic place every branch may jump by next to nothing, which explains no change.
    private bool IsRealStep(float delta) => Math.Abs(delta) >= GradualSearch.MinStepOfRealChange * minChange;
}
