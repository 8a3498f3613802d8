using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>
/// The share of the genome at which each branch changes and each donor, batch and sample is shifted, and the shares
/// that are dynamic and polymorphic. They are learnt for regions and for single sites, and make each place's prior.
/// </summary>
internal sealed class JumpRates
{
    private const float StartingRate = 3e-3f;
    private const float HighestRate = 0.05f;

    private const float ChangesAtDynamicPlaces = 0.2f;

    // A common variant's share of carriers. Among few donors it looks just like a private one.
    private const float CarrierShare = 0.3f;
    private const int MinDonorsForVariants = 4;

    // Where many donors differ, a clade that agrees is far likelier to be all carriers than to change as well.
    private const float ChangesAtVariants = 1e-3f;

    private const float SexEffectsOnXAndY = 0.3f;

    // Priors, in sites: each kind of thing is taken to have been seen a little, and each of a kind leans on the rest.
    private const double AssumedEffectSites = 3;
    private const double AssumedChangeSites = 20;
    private const double KindWeight = 50;

    private readonly StudyDesign design;
    private readonly Rates atSites;
    private readonly Rates atRegions;

    private JumpRates(StudyDesign design, Rates atSites, Rates atRegions)
    {
        this.design = design;
        this.atSites = atSites;
        this.atRegions = atRegions;
    }

    public static JumpRates Starting(StudyDesign design)
    {
        static float[] Even(int count) => Arrays.Of(count, _ => StartingRate);
        var rates = new Rates(Even(design.Tree.Count), Even(design.Groups.Length), Even(JumpCounts.PlaceKinds));
        return new JumpRates(design, rates, rates);
    }

    public static JumpRates From(StudyDesign design, SampledStretch[] stretches)
    {
        var sites = stretches.Sum(stretch => stretch.Reads.SiteCount);
        var atSites = JumpCounts.Sum(design, stretches.Select(stretch => stretch.AtSites));
        var atRegions = JumpCounts.Sum(design, stretches.Select(stretch => stretch.AtRegions));

        // A single site may be where two longer effects overlap, so those count there too.
        var withLongerEffects = atSites with { Groups = JumpCounts.Sum(design, [atSites, atRegions]).Groups };
        withLongerEffects.Places[(int)PlaceKind.Polymorphic] += atRegions.Places[(int)PlaceKind.Polymorphic];
        return new JumpRates(design, RatesOf(design, withLongerEffects, sites), RatesOf(design, atRegions, sites));
    }

    /// <summary>
    /// Where a group and a branch look the same, the group takes the blame, lest its rate be too low.
    /// </summary>
    public PlacePrior ForSurvey(bool isRegion)
    {
        var prior = Prior(isRegion ? atRegions : atSites, isOnSexChromosome: false);
        foreach (var regime in prior.Regimes)
        {
            foreach (var (group, branch) in design.Mimics)
            {
                regime.Groups[group] += regime.Branches[branch];
                regime.Branches[branch] = 0;
            }
        }

        return prior;
    }

    /// <summary>There the branch takes it, and the change gets a caveat.</summary>
    public PlacePrior ForCalling(bool isRegion, bool isOnSexChromosome)
    {
        var prior = Prior(isRegion ? atRegions : atSites, isOnSexChromosome);
        foreach (var regime in prior.Regimes)
        {
            foreach (var (group, branch) in design.Mimics)
            {
                // A donor may still be one of many that carry a variant.
                if (regime.Kind != PlaceKind.Polymorphic || design.Groups[group].Kind != GroupKind.Donor)
                {
                    regime.Branches[branch] += regime.Groups[group];
                    regime.Groups[group] = 0;
                }
            }
        }

        return prior;
    }

    private static Rates RatesOf(StudyDesign design, JumpCounts counts, int sites)
    {
        float ShareOf(double part) => (float)Math.Min(HighestRate, part / sites);

        // A branch that a group mimics has shown nothing of its own, and is taken to be like the rest.
        int[] surveyed = [.. design.Splits.Select(split => split.Branch).Except(design.MimickedBranches)];
        var branches = new double[design.Tree.Count];
        Array.Fill(branches, Usual(counts.Branches, surveyed, AssumedChangeSites));
        Shrink(counts.Branches, surveyed, AssumedChangeSites, branches);

        var groups = new double[design.Groups.Length];
        foreach (var ofKind in design.GroupsByKind)
        {
            Shrink(counts.Groups, ofKind, AssumedEffectSites, groups);
        }

        return new Rates(
            Array.ConvertAll(branches, ShareOf),
            Array.ConvertAll(groups, ShareOf),
            Array.ConvertAll(counts.Places, count => ShareOf(count + AssumedEffectSites)));
    }

    private static double Usual(double[] counts, int[] alike, double assumed) =>
        (alike.Sum(index => counts[index]) + assumed) / Math.Max(1, alike.Length);

    // Draws the counts of some branches or groups towards their mean, the more so the less they have shown.
    private static void Shrink(double[] counts, int[] alike, double assumed, double[] shrunk)
    {
        var usual = Usual(counts, alike, assumed);
        var ownWeight = usual / (usual + KindWeight);
        foreach (var index in alike)
        {
            shrunk[index] = double.Lerp(usual, counts[index], ownWeight);
        }
    }

    private PlacePrior Prior(Rates rates, bool isOnSexChromosome)
    {
        float[] Branches(Func<int, float> rateOf)
        {
            var branches = new float[design.Tree.Count];
            Array.ForEach(design.Splits, split => branches[split.Branch] = rateOf(split.Branch));
            return branches;
        }

        float Ordinarily(int group) =>
            isOnSexChromosome && design.FollowsSex[group] ? SexEffectsOnXAndY : rates.Groups[group];

        float AtVariant(int group) =>
            design.Groups[group].Kind == GroupKind.Donor ? CarrierShare : Ordinarily(group);

        var groups = design.Groups.Length;
        var dynamic = new Regime(
            PlaceKind.Dynamic,
            rates.Places[(int)PlaceKind.Dynamic],
            Branches(_ => ChangesAtDynamicPlaces),
            Arrays.Of(groups, Ordinarily));
        var polymorphic = new Regime(
            PlaceKind.Polymorphic,
            design.DonorCount >= MinDonorsForVariants ? rates.Places[(int)PlaceKind.Polymorphic] : 0,
            Branches(branch => ChangesAtVariants * rates.Branches[branch]),
            Arrays.Of(groups, AtVariant));
        var ordinary = new Regime(
            PlaceKind.Ordinary,
            1 - dynamic.Share - polymorphic.Share,
            Branches(branch => rates.Branches[branch]),
            Arrays.Of(groups, Ordinarily));
        return new PlacePrior(polymorphic.Share > 0 ? [ordinary, dynamic, polymorphic] : [ordinary, dynamic]);
    }

    /// <summary>Laid out as <see cref="JumpCounts"/>.</summary>
    private sealed record Rates(float[] Branches, float[] Groups, float[] Places);
}
