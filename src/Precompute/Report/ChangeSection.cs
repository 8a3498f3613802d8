using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>The count model's significant changes by node, and the dynamic regions that they support.</summary>
/// <param name="Calibration">Without refitting; null if the report has an evaluation.</param>
internal sealed record ChangeSection(
    double MaxQValue,
    int[] Gains,
    int[] Losses,
    IReadOnlyList<KindCount> Kinds,
    int SupportedRegions,
    int[] SupportedByBranch,
    IReadOnlyList<TopChange> Top,
    CountCalibration? Calibration)
{
    public static ChangeSection Of(Dataset dataset, CountCalibration? calibration)
    {
        using var regions = dataset.OpenRegions();
        using var changes = dataset.OpenChanges();
        var significant = changes.Where(change => change.IsSignificant);
        var gains = new int[dataset.Tree.Count];
        var losses = new int[dataset.Tree.Count];
        var withoutCaveat = new int[ChangeWords.Kinds.Count];
        var withCaveat = new int[ChangeWords.Kinds.Count];
        foreach (var change in significant)
        {
            var counts = change.IsGain ? gains : losses;
            counts[change.Branch]++;
            var ofKind = change.Caveats == Caveats.None ? withoutCaveat : withCaveat;
            ofKind[(int)change.Kind]++;
        }

        var supportedRegions = 0;
        var supportedByBranch = new int[dataset.Tree.Count];
        foreach (var row in regions.RowsByRank[..dataset.Manifest.Totals.DynamicRegions])
        {
            var branches = changes.SupportedBranches(regions[row].Locus);
            supportedRegions += branches.Length > 0 ? 1 : 0;
            foreach (var branch in branches)
            {
                supportedByBranch[branch]++;
            }
        }

        var genes = dataset.Genes.Named();
        var surestFirst = Enumerable.Range(0, changes.Count)
            .Select(rank => changes[changes.RowsByRank[rank]])
            .TakeWhile(change => change.IsSignificant);
        var top = surestFirst.Where(change => change.Caveats == Caveats.None).Take(withoutCaveat.Sum())
            .Concat(surestFirst.Where(change => change.Caveats != Caveats.None))
            .Take(RegionSection.Listed)
            .Select(change => TopChange.Of(change, genes.Nearest(change.Locus)));
        var kinds = ChangeWords.Kinds
            .Select((word, kind) => new KindCount(word, withoutCaveat[kind], withCaveat[kind]));
        return new ChangeSection(
            Change.SignificantQValue,
            gains,
            losses,
            [.. kinds],
            supportedRegions,
            supportedByBranch,
            [.. top],
            calibration);
    }
}

internal sealed record KindCount(string Kind, int WithoutCaveat, int WithCaveat);

/// <param name="Alternative">Another branch that would explain the reads about as well.</param>
/// <param name="Gene">The overlapping or else the nearest.</param>
internal sealed record TopChange(
    string Position,
    string Kind,
    int Since,
    int Branch,
    int? Alternative,
    IReadOnlyList<string> Caveats,
    int Sites,
    float Delta,
    double QValue,
    string? Gene,
    int? GeneDistance)
{
    public static TopChange Of(Change change, Feature? gene) => new(
        change.Locus.ToString(),
        change.Kind.Word(),
        change.Since,
        change.Branch,
        change.Alternative,
        change.Caveats.Words(),
        change.Sites,
        change.Delta,
        change.QValue,
        gene?.Name,
        gene?.Locus.Span.GapTo(change.Locus.Span));
}
