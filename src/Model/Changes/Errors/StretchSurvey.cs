using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>Finds and counts all that moves the levels in a stretch. It is one thread's workspace.</summary>
internal sealed class StretchSurvey
{
    // Shifts are sought down to this size, whatever the user takes for a real change.
    private const float SoughtShift = 0.2f;
    private const double MinChance = 0.1;
    private const double ClearChance = 0.95;

    private readonly StudyDesign design;
    private readonly StudyNoise noise;
    private readonly PlaceEvidence evidence;
    private readonly PlaceFit fit;
    private readonly PlacePrior sitePrior;
    private readonly PlacePrior regionPrior;

    public StretchSurvey(StudyDesign design, StudyNoise noise, JumpRates assumed)
    {
        this.design = design;
        this.noise = noise;
        evidence = new PlaceEvidence(design, noise);
        fit = new PlaceFit(design, evidence);
        sitePrior = assumed.ForSurvey(isRegion: false);
        regionPrior = assumed.ForSurvey(isRegion: true);
    }

    public SampledStretch Survey(ReadCounts reads)
    {
        var sites = new SiteLevels(reads, noise);
        var branchesByRun = Proposals.OfBranches(design, sites, SoughtShift);
        var groupsByRun = Proposals.OfGroups(design, sites, SoughtShift);
        var stretch = new SampledStretch(reads, sites.Pooled, [], new JumpCounts(design), new JumpCounts(design));
        var isCounted = new bool[reads.SiteCount];
        List<Sighting> sightings = [];

        // The longest come first, so that a site within a region is not counted again as a place of its own.
        var runs = groupsByRun.Select(groups => groups.Key).Union(branchesByRun.Select(branches => branches.Key));
        foreach (var run in runs.OrderByDescending(run => run.Count))
        {
            evidence.Load(sites, run, run.IsRegion ? regionPrior : sitePrior);
            fit.Fit(evidence.Prior);
            var counts = CountsAt(run, stretch);
            CountPlace(run, PlaceKind.Dynamic, isCounted, counts);
            CountPlace(run, PlaceKind.Polymorphic, isCounted, counts);
            foreach (var split in branchesByRun[run])
            {
                counts.Branches[split.Branch] += run.Count * fit.ChanceAtOrdinaryPlace(split.Branch);
            }

            AddSightings(run, groupsByRun[run], sightings);
        }

        foreach (var (effect, _, polymorphicChance) in OncePerGroup(sightings))
        {
            stretch.Effects.Add(effect);
            var expectedSites = effect.Run.Count * effect.Chance * (1 - polymorphicChance);
            CountsAt(effect.Run, stretch).Groups[effect.Group] += expectedSites;
        }

        return stretch;
    }

    private static JumpCounts CountsAt(Run run, SampledStretch stretch) =>
        run.IsRegion ? stretch.AtRegions : stretch.AtSites;

    // An effect is seen from the runs of several groups, and its own run has the best edges.
    private static List<Sighting> OncePerGroup(List<Sighting> sightings)
    {
        List<Sighting> kept = [];
        foreach (var ofGroup in sightings.GroupBy(sighting => sighting.Effect.Group))
        {
            List<Sighting> apart = [];
            foreach (var sighting in ofGroup.OrderByDescending(sighting => sighting.IsOwnRun))
            {
                if (!apart.Exists(other => other.Effect.Run.Overlaps(sighting.Effect.Run)))
                {
                    apart.Add(sighting);
                }
            }

            kept.AddRange(apart);
        }

        return kept;
    }

    // A site lies in several runs, each a fresh chance to look unusual. So only clear cases count, and each site once.
    private void CountPlace(Run run, PlaceKind kind, bool[] isCounted, JumpCounts counts)
    {
        if (fit.ChanceOf(kind) >= ClearChance)
        {
            var sites = isCounted.AsSpan(run.First, run.Count);
            counts.Places[(int)kind] += sites.Count(false);
            sites.Fill(true);
        }
    }

    private void AddSightings(Run run, IEnumerable<int> proposers, List<Sighting> sightings)
    {
        var polymorphicChance = fit.ChanceOf(PlaceKind.Polymorphic);
        for (var group = 0; group < design.Groups.Length; group++)
        {
            var (chance, shift) = fit.EffectOf(group);

            // At a common variant every donor may be a carrier, even one that shows no shift.
            if (chance >= MinChance && Math.Abs(shift) >= SoughtShift / 2)
            {
                var effect = new GroupEffect(group, run, (float)shift, (float)chance);
                sightings.Add(new Sighting(effect, proposers.Contains(group), polymorphicChance));
            }
        }
    }

    private readonly record struct Sighting(GroupEffect Effect, bool IsOwnRun, double PolymorphicChance);
}
