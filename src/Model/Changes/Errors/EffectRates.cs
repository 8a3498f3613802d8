using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Noise;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>
/// The share of the genome at which each donor, batch and sample is shifted, and the share that is polymorphic. They
/// are learnt from the study, for regions and for single sites, and are the priors of every place.
/// </summary>
internal sealed class EffectRates
{
    // The prior of a change on a branch is fixed: a branch that often changes would explain away its neighbours'.
    private const float RegionChangeRate = 2e-3f;
    private const float SiteChangeRate = 5e-4f;

    private const float StartingRate = 3e-3f;
    private const float HighestRate = 0.05f;

    // A common variant's share of carriers. Among few donors it looks just like a private one.
    private const float CarrierShare = 0.3f;
    private const int MinDonorsForVariants = 4;

    // Where many donors differ, a clade that agrees is far likelier to be all carriers than to change as well.
    private const float ChangesAtVariants = 1e-3f;

    private const float SexEffectsOnXAndY = 0.3f;

    // Priors, in sites: each kind of group is taken to have shown part of an effect, and each group leans on its kind.
    private const double AssumedSites = 3;
    private const double KindWeight = 50;

    private readonly StudyDesign design;
    private readonly Rates atSites;
    private readonly Rates atRegions;

    private EffectRates(StudyDesign design, Rates atSites, Rates atRegions)
    {
        this.design = design;
        this.atSites = atSites;
        this.atRegions = atRegions;
    }

    public static EffectRates Starting(StudyDesign design)
    {
        var rates = new Rates(Array.ConvertAll(design.Groups, _ => StartingRate), StartingRate);
        return new EffectRates(design, rates, rates);
    }

    /// <param name="sites">How many were searched.</param>
    public static EffectRates From(StudyDesign design, IReadOnlyList<GroupEffect> effects, int sites)
    {
        // A single site may be part of a longer effect, so all effects count there.
        var regional = effects.Where(effect => effect.Run.IsRegion);
        return new EffectRates(design, Count(design, effects, sites), Count(design, regional, sites));
    }

    /// <summary>Where a group and a branch look the same, the group takes the blame, so that its rate is not too low.</summary>
    public PlacePrior ForFindingEffects(bool isRegion) =>
        Prior(isRegion, [.. RatesAt(isRegion).Groups]).WithSteady(design.MimickedBranch.OfType<int>());

    /// <summary>There the branch takes it, and the change gets a caveat.</summary>
    public PlacePrior ForCalling(bool isRegion, bool isOnSexChromosome)
    {
        var learnt = RatesAt(isRegion).Groups;
        var groups = Arrays.Of(learnt.Length, group =>
            isOnSexChromosome && design.FollowsSex[group] ? SexEffectsOnXAndY : learnt[group]);
        var prior = Prior(isRegion, groups);
        for (var group = 0; group < groups.Length; group++)
        {
            if (design.MimickedBranch[group] is { } branch)
            {
                prior.Ordinary.Branches[branch] += groups[group];
                prior.Ordinary.Groups[group] = 0;

                // A donor may still be one of many that carry a variant.
                if (design.Groups[group].Kind != GroupKind.Donor || prior.PolymorphicShare == 0)
                {
                    prior.Polymorphic.Groups[group] = 0;
                }
            }
        }

        return prior;
    }

    private static Rates Count(StudyDesign design, IEnumerable<GroupEffect> effects, int sites)
    {
        var shiftedSites = new double[design.Groups.Length];
        var carriedSites = 0.0;
        foreach (var effect in effects)
        {
            var expected = effect.Chance * effect.Run.Count;
            var carried = design.Groups[effect.Group].Kind == GroupKind.Donor ? effect.PolymorphicChance : 0;
            shiftedSites[effect.Group] += expected * (1 - carried);
            carriedSites += expected * carried;
        }

        var groups = new float[design.Groups.Length];
        foreach (var ofKind in Enumerable.Range(0, groups.Length).GroupBy(group => design.Groups[group].Kind))
        {
            var usual = (ofKind.Sum(group => shiftedSites[group]) + AssumedSites) / ofKind.Count();
            foreach (var group in ofKind)
            {
                var ownWeight = usual / (usual + KindWeight);
                groups[group] = ShareOf(double.Lerp(usual, shiftedSites[group], ownWeight), sites);
            }
        }

        var polymorphicSites = carriedSites / (CarrierShare * Math.Max(1, design.DonorCount));
        return new Rates(groups, ShareOf(polymorphicSites + AssumedSites, sites));
    }

    private static float ShareOf(double part, int sites) => (float)Math.Min(HighestRate, part / sites);

    private Rates RatesAt(bool isRegion) => isRegion ? atRegions : atSites;

    private PlacePrior Prior(bool isRegion, float[] groups)
    {
        var branches = new float[design.Tree.Count];
        foreach (var split in design.Splits)
        {
            branches[split.Branch] = isRegion ? RegionChangeRate : SiteChangeRate;
        }

        var polymorphic = design.DonorCount >= MinDonorsForVariants ? RatesAt(isRegion).Polymorphic : 0;
        var ifPolymorphic = Arrays.Of(groups.Length, group =>
            polymorphic > 0 && design.Groups[group].Kind == GroupKind.Donor ? CarrierShare : groups[group]);
        var branchesIfPolymorphic = Array.ConvertAll(branches, rate => rate * ChangesAtVariants);
        return new PlacePrior(new(branches, groups), new(branchesIfPolymorphic, ifPolymorphic), polymorphic);
    }

    private sealed record Rates(float[] Groups, float Polymorphic);
}
