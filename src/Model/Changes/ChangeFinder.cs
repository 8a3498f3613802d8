using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Errors;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Model.Noise;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>Finds and scores the candidate changes in a stretch of sites. It is one thread's workspace.</summary>
internal sealed class ChangeFinder(StudyDesign design, StudyNoise noise, JumpRates rates, float minChange)
{
    /// <summary>A candidate is at least as likely as not.</summary>
    public const float MinScore = 0;

    // Below this chance a branch is not worth a second look, even if its doubt is only about which branch it is.
    private const double MinChance = 0.05;

    // A rival branch has at least this share of the chance, and at most this multiple.
    private const double MinRivalRatio = 0.1;
    private const double MaxRivalRatio = 2;

    // Two branches whose chances add up to more than this both change, and are no rivals.
    private const double MaxExclusiveChance = 1.05;

    // A few donors cannot add up to a higher score than this.
    private const float BeyondDonors = 15;
    private const int MinSitesToHalve = 4;

    private readonly PlaceLevels place = new(noise);
    private readonly PlaceFit fit = new(design);
    private readonly PlaceFit refit = new(design);
    private readonly Dictionary<(bool IsRegion, bool IsOnSexChromosome), PlacePrior> priors = [];

    /// <param name="range">Where the reads lie.</param>
    public List<BranchChange> Find(ReadCounts reads, SiteRange range, bool isOnSexChromosome)
    {
        var sites = new SiteLevels(reads, noise);
        List<BranchChange> changes = [];
        foreach (var proposers in Proposals.OfBranches(design, sites, minChange))
        {
            AddChanges(proposers.Key, [.. proposers]);
        }

        return changes;

        void AddChanges(Run run, List<BranchSplit> splits)
        {
            var here = new BranchChange
            {
                Sites = range with { First = range.First + run.First, End = range.First + run.End },
                FirstStart = reads.Starts[run.First],
                LastStart = reads.Starts[run.End - 1],
                Kind = run.IsRegion ? ChangeKind.Region : ChangeKind.Site,
            };
            var prior = PriorOf(run.IsRegion, isOnSexChromosome);
            place.Load(sites, run);
            fit.Fit(place, prior);
            var question = new PlaceQuestion(place, prior, refit);
            var found = splits.ConvertAll(split => Judge(here, split, question));
            foreach (var (split, candidate) in splits.Zip(found))
            {
                if (candidate is not { Score: >= MinScore } change)
                {
                    continue;
                }

                if (IsPatchwork(change, sites, run, prior))
                {
                    Array.ForEach(run.Halves, half => AddChanges(half, [split]));
                }
                else
                {
                    changes.Add(change);
                }
            }
        }
    }

    // Two donors' variants side by side look, on average, like one change that they share. Each half gives them away.
    private bool IsPatchwork(BranchChange change, SiteLevels sites, Run run, PlacePrior prior)
    {
        if (change.Kind != ChangeKind.Region || change.Score > BeyondDonors || run.Count < MinSitesToHalve)
        {
            return false;
        }

        foreach (var half in run.Halves)
        {
            place.Load(sites, half);
            refit.Fit(place, prior);
            var hasEffect = Enumerable.Range(0, design.Groups.Length).Any(group => refit.EffectOf(group).Chance > 0.5);
            if (hasEffect && refit.Of(change.Branch).Chance < MinChance)
            {
                return true;
            }
        }

        return false;
    }

    private PlacePrior PriorOf(bool isRegion, bool isOnSexChromosome)
    {
        if (!priors.TryGetValue((isRegion, isOnSexChromosome), out var prior))
        {
            prior = rates.ForCalling(isRegion, isOnSexChromosome);
            priors[(isRegion, isOnSexChromosome)] = prior;
        }

        return prior;
    }

    private BranchChange? Judge(BranchChange here, BranchSplit split, PlaceQuestion question)
    {
        var verdict = fit.Of(split.Branch);
        if (verdict.Chance < MinChance)
        {
            return null;
        }

        var change = here with
        {
            Since = design.Tree.Parent(split.Branch),
            Branch = split.Branch,
            Delta = verdict.Delta,
            Score = (float)verdict.LogOdds,
            Alternative = split.Twins is [var twin, ..] ? twin : null,
        };

        // One or two sites seldom say enough to find a path, or to be listed under a doubtful branch.
        if (change.Kind == ChangeKind.Site)
        {
            return change;
        }

        return AsGradual(change, question) ?? WithRivals(change, verdict.Chance, question);
    }

    private BranchChange? AsGradual(BranchChange change, PlaceQuestion question)
    {
        if (GradualPath.Through(change, question, design, minChange) is not { } path)
        {
            return null;
        }

        return change with
        {
            Kind = ChangeKind.Gradual,
            Since = design.Tree.Parent(path.Branches[0]),
            Branch = path.Branches[^1],
            Delta = path.Delta,
            Score = path.Score,
            Alternative = null,
        };
    }

    // A sure change on one of two branches is listed with the other as its alternative, and scored as if that were not.
    private BranchChange? WithRivals(BranchChange change, double chance, PlaceQuestion question)
    {
        if (chance + MinRivalRatio * chance > MaxExclusiveChance)
        {
            return change;
        }

        var rivals = design.Splits
            .Where(split => split.Branch != change.Branch)
            .Select(split => (split.Branch, fit.Of(split.Branch).Chance))
            .Where(other => other.Chance >= MinRivalRatio * chance && other.Chance + chance <= MaxExclusiveChance)
            .OrderByDescending(other => other.Chance)
            .ToList();
        if (rivals.Count == 0)
        {
            return change;
        }

        if (rivals[0].Chance > MaxRivalRatio * chance)
        {
            return null;
        }

        var verdict = question.Fit(question.Prior.WithSteady([rivals[0].Branch])).Of(change.Branch);
        return change with
        {
            Delta = verdict.Delta,
            Score = (float)verdict.LogOdds,
            Alternative = change.Alternative ?? rivals[0].Branch,
        };
    }
}
