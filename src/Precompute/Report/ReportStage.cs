using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Evaluation;
using PhyloEpi.Tracks.Precompute.Calibration;
using PhyloEpi.Tracks.Precompute.Comparison;
using PhyloEpi.Tracks.Precompute.Evaluation;
using PhyloEpi.Tracks.Web;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>Writes the report: one page that holds its data as JSON, and the script that draws them.</summary>
internal static class ReportStage
{
    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        (dataset, var comparison) = ComparisonStage.Run(run, dataset);

        ImputationScores? scores = null;
        if (run.Settings.Evaluate)
        {
            (dataset, scores) = EvaluationStage.Run(run, dataset, EvaluationOptions.DefaultSeed);
        }

        CountCalibration? calibration = null;
        if (dataset.HasCountModel && scores is null)
        {
            (dataset, calibration) = CalibrationStage.Run(run, dataset);
        }

        // The manifest so far names every part, input, option and note that the report can show.
        var shown = Encoding.UTF8.GetString(ManifestFile.ToBytes(dataset.Manifest with { Built = default }));
        var part = run.Part(DatasetLayout.Report.Part, shown, typeof(WebAssets).Module.ModuleVersionId);
        return run.Make(dataset, part, "Writing the report", 1, () =>
        {
            var data = ReportData.Of(new Census(run, dataset), comparison, scores, calibration);
            part.WriteText(DatasetLayout.Report.Name, Page(data));
        });
    }

    private static string Page(ReportData data)
    {
        var script = WebAssets.Text("report.js");
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));

        // The serializer escapes '<', so no name can end its element.
        // The data go in last, so that no name is taken for a placeholder.
        return WebAssets.Text("report.html")
            .Replace("{{scriptHash}}", scriptHash)
            .Replace("<style></style>", $"<style>{WebAssets.Text("report.css")}</style>")
            .Replace("<script></script>", $"<script>{script}</script>")
            .Replace("\"{{data}}\"", JsonSerializer.Serialize(data, ReportData.JsonOptions));
    }
}
