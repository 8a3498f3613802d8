using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Errors;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>Finds and scores the candidate changes in a stretch of sites. It is one thread's workspace.</summary>
internal sealed class ChangeFinder
{
    /// <summary>A candidate is at least as likely as not.</summary>
    public const float MinScore = 0;

    // A few donors cannot add up to a higher score than this, and at a lower rate they hardly ever lie side by side.
    private const float BeyondDonors = 15;
    private const float FrequentEffects = 1e-3f;
    private const int MinSitesToHalve = 4;
    private const double LikelyEffect = 0.5;

    private readonly StudyDesign design;
    private readonly StudyNoise noise;
    private readonly float minChange;
    private readonly PlaceEvidence evidence;
    private readonly PlaceFit fit;
    private readonly BranchJudge judge;
    private readonly Dictionary<(bool IsRegion, bool IsOnSexChromosome), PlacePrior> priors;

    public ChangeFinder(StudyDesign design, StudyNoise noise, JumpRates rates, float minChange)
    {
        this.design = design;
        this.noise = noise;
        this.minChange = minChange;
        evidence = new PlaceEvidence(design, noise);
        fit = new PlaceFit(design, evidence);
        judge = new BranchJudge(design, fit, new PlaceFit(design, evidence), minChange);
        (bool IsRegion, bool IsOnSexChromosome)[] cases = [(false, false), (false, true), (true, false), (true, true)];
        priors = cases.ToDictionary(each => each, each => rates.ForCalling(each.IsRegion, each.IsOnSexChromosome));
    }

    /// <param name="range">Where the reads lie.</param>
    public List<BranchChange> Find(ReadCounts reads, SiteRange range, bool isOnSexChromosome)
    {
        var stretch = new Stretch(reads, new SiteLevels(reads, noise), range, isOnSexChromosome, Changes: []);
        foreach (var proposers in Proposals.OfBranches(design, stretch.Sites, minChange))
        {
            AddChanges(stretch, proposers.Key, proposers);
        }

        return stretch.Changes;
    }

    private void AddChanges(Stretch stretch, Run run, IEnumerable<BranchSplit> splits)
    {
        var prior = priors[(run.IsRegion, stretch.IsOnSexChromosome)];
        evidence.Load(stretch.Sites, run, prior);
        fit.Fit(prior);
        List<(BranchChange Change, BranchSplit Split)> suspects = [];
        foreach (var split in splits)
        {
            if (judge.Judge(stretch.Place(run), split) is not { Score: >= MinScore } change)
            {
                continue;
            }

            if (CouldBePatchwork(change, prior))
            {
                suspects.Add((change, split));
            }
            else
            {
                stretch.Changes.Add(change);
            }
        }

        foreach (var (change, split) in suspects)
        {
            AddUnlessPatchwork(stretch, run, change, split);
        }
    }

    private static bool CouldBePatchwork(BranchChange change, PlacePrior prior) =>
        change is { Kind: ChangeKind.Region, Score: < BeyondDonors, Sites.Count: >= MinSitesToHalve }
        && prior.Regimes[0].Groups.Any(rate => rate >= FrequentEffects);

    // Two donors' variants side by side look, on average, like one change that they share. A half gives them away.
    private void AddUnlessPatchwork(Stretch stretch, Run run, BranchChange change, BranchSplit split)
    {
        if (!run.Halves.Any(half => HasOnlyEffects(stretch, half, split.Branch)))
        {
            stretch.Changes.Add(change);
            return;
        }

        foreach (var half in run.Halves)
        {
            AddChanges(stretch, half, [split]);
        }
    }

    private bool HasOnlyEffects(Stretch stretch, Run half, int branch)
    {
        var prior = priors[(true, stretch.IsOnSexChromosome)];
        evidence.Load(stretch.Sites, half, prior);
        return fit.Fit(prior).Of(branch).Chance < BranchJudge.MinChance
            && Enumerable.Range(0, design.Groups.Length).Any(group => fit.EffectOf(group).Chance > LikelyEffect);
    }

    private sealed record Stretch(
        ReadCounts Reads, SiteLevels Sites, SiteRange Range, bool IsOnSexChromosome, List<BranchChange> Changes)
    {
        /// <summary>A change of which only the place is known.</summary>
        public BranchChange Place(Run run) => new()
        {
            Sites = Range with { First = Range.First + run.First, End = Range.First + run.End },
            Start = Reads.Starts[run.First],
            End = Reads.Ends is { } ends ? ends[run.First..run.End].Max() : Reads.End(run.End - 1),
            Kind = run.IsRegion || Reads.Ends is not null ? ChangeKind.Region : ChangeKind.Site,
        };
    }
}
