using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Evaluation;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>
/// All that the report shows. web/src/generated/report.ts is made from this record and those that it holds.
/// A list by node is in lineage order, and a list by branch lacks the root. A list by state is u, p, m, and a list by
/// category is invariant, slow, medium, fast.
/// </summary>
/// <param name="Adjacency">Outside islands and then inside. Without islands, every site is outside.</param>
internal sealed record ReportData(
    string ToolVersion,
    bool Simulated,
    string Genome,
    bool SitesAreRegions,
    IReadOnlyList<CellTypeEntry> CellTypes,
    AnalysisSettings Options,
    Totals Totals,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings,
    InputSection Inputs,
    CheckSection Checks,
    ModelSection Model,
    ImputationScores? Evaluation,
    IslandProfile? IslandProfile,
    IReadOnlyList<AdjacencySection> Adjacency,
    PromoterSection Promoters,
    RegionSection Regions,
    ChangeSection? Changes,
    EnrichmentSection? Enrichment)
{
    public static JsonSerializerOptions JsonOptions => JsonSerializerOptions.Web;

    public static ReportData Of(
        Census census, ModelComparison comparison, ImputationScores? scores, CountCalibration? calibration)
    {
        var dataset = census.Dataset;
        var manifest = dataset.Manifest;
        var strata = new SiteStrata(census);
        return new ReportData(
            manifest.ToolVersion,
            manifest.Simulated,
            manifest.Genome,
            dataset.SitesAreRegions,
            manifest.CellTypes,
            manifest.Options,
            manifest.Totals,
            Notes: [.. manifest.Notes.Except(manifest.Warnings)],
            manifest.Warnings,
            Inputs: InputSection.Of(census),
            Checks: CheckSection.Of(manifest),
            Model: ModelSection.Of(census, comparison, strata.All.InvariantStates),
            Evaluation: scores,
            IslandProfile: manifest.Has(InputRole.Islands) && !dataset.SitesAreRegions
                ? IslandProfile.Of(census)
                : null,
            Adjacency: [AdjacencySection.Of(strata, inIsland: false), AdjacencySection.Of(strata, inIsland: true)],
            Promoters: PromoterSection.Of(strata),
            Regions: RegionSection.Of(dataset),
            Changes: dataset.HasCountModel ? ChangeSection.Of(dataset, calibration) : null,
            Enrichment: manifest.Enrichment is { } summary ? EnrichmentSection.Of(dataset, summary) : null);
    }
}
