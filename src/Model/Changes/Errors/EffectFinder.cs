using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>Finds the study's own regional effects of donors and batches. It is one thread's workspace.</summary>
internal sealed class EffectFinder(StudyDesign design, StudyNoise noise)
{
    // Effects are sought down to this size, whatever the user takes for a real change.
    private const float SoughtShift = 0.2f;
    private const double MinChance = 0.1;

    private readonly PlaceLevels place = new(noise);
    private readonly PlaceFit fit = new(design);

    public List<GroupEffect> Find(SiteLevels sites, EffectRates rates)
    {
        var atSites = rates.ForFindingEffects(isRegion: false);
        var atRegions = rates.ForFindingEffects(isRegion: true);
        List<(GroupEffect Effect, bool IsOwnRun)> found = [];
        foreach (var proposers in Propose(sites))
        {
            var run = proposers.Key;
            place.Load(sites, run);
            fit.Fit(place, run.IsRegion ? atRegions : atSites);
            var polymorphic = (float)fit.PolymorphicChance;
            for (var group = 0; group < design.Groups.Length; group++)
            {
                var (chance, shift) = fit.EffectOf(group);

                // At a common variant every donor may be a carrier, even one that shows no shift.
                if (chance >= MinChance && Math.Abs(shift) >= SoughtShift / 2)
                {
                    var effect = new GroupEffect(group, run, (float)shift, (float)chance, polymorphic);
                    found.Add((effect, proposers.Contains(group)));
                }
            }
        }

        // An effect is seen from the runs of several groups, and its own run has the best edges.
        return OncePerGroup(found.OrderByDescending(each => each.IsOwnRun).Select(each => each.Effect));
    }

    private static List<GroupEffect> OncePerGroup(IEnumerable<GroupEffect> effects)
    {
        List<GroupEffect> kept = [];
        foreach (var ofGroup in effects.GroupBy(effect => effect.Group))
        {
            List<GroupEffect> apart = [];
            foreach (var effect in ofGroup)
            {
                if (!apart.Exists(other => other.Run.Overlaps(effect.Run)))
                {
                    apart.Add(effect);
                }
            }

            kept.AddRange(apart);
        }

        return kept;
    }

    /// <summary>The runs where some groups differ from all other samples, each with those groups.</summary>
    private ILookup<Run, int> Propose(SiteLevels sites)
    {
        var scan = new RunScan(sites.Starts, SoughtShift);
        var all = Side.Of(sites, Arrays.Of(design.Samples.Count, sample => sample));
        List<(Run Run, int Group)> proposals = [];
        foreach (var (index, group) in design.Groups.Index())
        {
            var members = Side.Of(sites, group.Members);
            proposals.AddRange(scan.Find(members, all.Without(members)).Select(run => (run, index)));
        }

        return proposals.ToLookup(proposal => proposal.Run, proposal => proposal.Group);
    }
}
