using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The paper's figure 4: promoters of low and high CpG density.</summary>
/// <param name="Sites">All sites, and then those outside islands.</param>
internal sealed record PromoterSection(int Flank, double HighDensity, IReadOnlyList<PromoterSites> Sites)
{
    public static PromoterSection Of(SiteStrata strata)
    {
        var all = PromoterSites.Of(strata, withIslands: true);
        var outsideIslands = PromoterSites.Of(strata, withIslands: false);
        return new PromoterSection(Promoters.Flank, Promoters.HighDensity, [all, outsideIslands]);
    }
}

/// <param name="Test">Of low against high.</param>
internal sealed record PromoterSites(PromoterGroups Groups, ChiSquaredTest? Test)
{
    public static PromoterSites Of(SiteStrata strata, bool withIslands)
    {
        var groups = new PromoterGroups(
            None: SitesIn(Promoter.None),
            Unclassified: SitesIn(Promoter.Unclassified),
            Low: SitesIn(Promoter.LowCpg),
            High: SitesIn(Promoter.HighCpg));
        return new PromoterSites(groups, SiteGroup.TestOfInvariance([groups.Low, groups.High]));

        SiteGroup SitesIn(Promoter kind) =>
            strata.Where(sites => sites.Promoter == kind && (withIslands || !sites.InIsland));
    }
}

internal sealed record PromoterGroups(SiteGroup None, SiteGroup Unclassified, SiteGroup Low, SiteGroup High);
