using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The count model's significant changes by branch, and the dynamic regions that they support.</summary>
internal static class ChangeSection
{
    public static object Of(Dataset dataset, CountCalibration? calibration)
    {
        using var regions = dataset.OpenRegions();
        using var changes = dataset.OpenChanges();
        var (gains, losses, regionsByBranch) =
            (new int[dataset.Tree.Count], new int[dataset.Tree.Count], new int[dataset.Tree.Count]);
        var significant = changes.Where(change => change.IsSignificant);
        foreach (var change in significant)
        {
            (change.IsGain ? gains : losses)[change.Branch]++;
        }

        var supported = 0;
        foreach (var row in regions.RowsByRank[..dataset.Manifest.Totals.DynamicRegions])
        {
            var branches = changes.SupportedBranches(regions[row].Locus);
            Array.ForEach(branches, branch => regionsByBranch[branch]++);
            supported += branches.Length > 0 ? 1 : 0;
        }

        var genes = dataset.Genes.Named();
        var top = significant.OrderBy(change => change.QValue).ThenByDescending(change => Math.Abs(change.Delta) * change.Sites);
        return new
        {
            MaxQValue = Change.SignificantQValue,
            Gains = gains,
            Losses = losses,
            SupportedRegions = supported,
            SupportedByBranch = regionsByBranch,
            Top = top.Take(RegionSection.Listed).Select(change => Describe(change, genes.Nearest(change.Locus))).ToList(),
            Calibration = calibration,
        };
    }

    private static object Describe(Change change, Feature? gene) => new
    {
        Position = change.Locus.ToString(),
        change.Branch,
        change.Alternative,
        change.Sites,
        change.Delta,
        change.QValue,
        Gene = gene?.Name,
        GeneDistance = gene?.Locus.Span.GapTo(change.Locus.Span),
    };
}
