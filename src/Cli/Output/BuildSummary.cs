using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Precompute.Checks;

namespace PhyloEpi.Tracks.Cli.Output;

/// <summary>What a build found, and what it assumed.</summary>
internal static class BuildSummary
{
    private const double Megabyte = 1e6;

    public static void Print(Dataset dataset, TextWriter output)
    {
        var manifest = dataset.Manifest;
        var totals = manifest.Totals;
        output.WriteLine($"\nBuilt '{dataset.Name}'{(manifest.Simulated ? " from SIMULATED data" : "")}\n");
        InputSummary.Print(manifest.Rows, output);
        output.WriteLine();
        var unit = dataset.SitesAreRegions ? "regions" : "CpGs";
        Line("Sites", $"{totals.Sites:N0} {unit} on {manifest.Genome} in {dataset.Tree.Count} cell types; "
            + $"{Percent(totals.ImputedStates, totals.Sites * dataset.Tree.Count)} of states imputed");
        if (manifest.Checks is { } checks)
        {
            Line("Samples", CheckNotes.Verdict(checks.Samples, manifest.Samples, dataset.Tree));
            Line("Tree", CheckNotes.Verdict(checks.Branches, dataset.Tree));
        }

        Line("Fit", Fit(dataset.Models.Genome));
        Line("Categories", Categories(totals));
        if (!dataset.SitesAreRegions)
        {
            Line("Regions", $"{totals.Regions:N0} dense, {totals.DynamicRegions:N0} of them dynamic");
        }

        var strongest = StrongestChange.Of(dataset);
        if (strongest is null && totals.DynamicRegions > 0)
        {
            Line("Top region", TopRegion(dataset));
        }

        if (totals.Changes is { } changes)
        {
            var doubted = totals.ChangesWithCaveats > 0 ? $", {totals.ChangesWithCaveats:N0} with a caveat" : "";
            Line("Changes", $"{changes:N0} gains and losses at q <= {Change.SignificantQValue}{doubted}");
        }

        if (strongest is not null)
        {
            Line("Strongest", StrongestChange.InWords(dataset, strongest));
        }

        if (manifest.Enrichment is { } enrichment)
        {
            Line("Enrichment", Verdict(enrichment, contrasts: 2 * dataset.Tree.Branches.Count()));
        }

        Line("Tracks", $"{manifest.Tracks.Count}, {manifest.Tracks.Sum(track => track.Bytes) / Megabyte:N1} MB");
        foreach (var note in manifest.Notes.Except(manifest.Warnings))
        {
            Line("Note", note);
        }

        foreach (var warning in manifest.Warnings)
        {
            Line("WARNING", warning);
        }

        void Line(string label, string text) => output.WriteLine($"  {label,-11} {text}");
    }

    private static string Fit(ModelFit fit)
    {
        var outcome = fit.Estimation switch
        {
            null => "with the given parameters",
            { Converged: true } => "converged",
            _ => "NOT CONVERGED",
        };
        return $"log-likelihood {fit.LogLikelihood:F2} over {fit.Patterns:N0} patterns, {outcome}";
    }

    private static string Verdict(EnrichmentSummary enrichment, int contrasts)
    {
        var tooFew = $"fewer than {SetTest.LeastChanges} places change";
        var untested = contrasts - enrichment.Tested;
        return enrichment.Tested == 0
            ? $"not tested: {tooFew} in every branch and direction"
            : $"a set at q <= {SetTest.SignificantQValue} for {enrichment.Enriched} of {enrichment.Tested} branches "
                + $"and directions{(untested > 0 ? $"; {untested} more not tested, where {tooFew}" : "")}";
    }

    private static string Categories(Totals totals)
    {
        var shares = totals.SitesByCategory.Select(sites => Percent(sites, totals.Sites));
        return string.Join(", ", shares.Zip(RateCategories.Names, (share, name) => $"{share} {name}"));
    }

    private static string TopRegion(Dataset dataset)
    {
        using var regions = dataset.OpenRegions();
        var top = regions[regions.RowsByRank[0]];
        var text = $"{top.Locus}, {top.FastSites} of {top.Sites} CpGs fast";
        var relation = top.GeneDistance == 0 ? "in" : "near";
        return top.Gene is null ? text : $"{text}, {relation} {top.Gene}";
    }

    private static string Percent(long part, long whole) => $"{100.0 * part / whole:F1}%";
}
