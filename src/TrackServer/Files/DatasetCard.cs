using System.Net;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.TrackServer.Files;

/// <summary>A dataset on the home page. The page's script writes out the links that other programs need.</summary>
internal static class DatasetCard
{
    public static string Of(Condition condition) =>
        condition.Problem is { } problem ? Damaged(condition.Name, problem) : Sound(condition.Build!);

    private static string Html(string text) => WebUtility.HtmlEncode(text);

    private static string Damaged(string name, string problem) => $"""
        <section class="card"><h2>{Html(name)} <span class="badge">damaged</span></h2><p>{Html(problem)}</p></section>
        """;

    private static string Sound(Dataset dataset)
    {
        var manifest = dataset.Manifest;
        var name = Html(dataset.Name);
        var folder = Uri.EscapeDataString(dataset.Name);
        var report = manifest.PathOf(DatasetLayout.Report) is { } path
            ? $"""<a class="button" href="{folder}/{Html(path)}">Report</a>"""
            : "";
        var totals = manifest.Totals;
        var sites = dataset.SitesAreRegions ? "regions" : "CpGs";
        var changes = totals.Changes is { } count ? $"Gains and losses: {count:N0}." : "";
        var regions = totals.Regions > 0 ? $"Dynamic regions: {totals.DynamicRegions:N0} of {totals.Regions:N0}." : "";
        var tracks = string.Concat(manifest.Tracks.Select(track => Row(track, folder)));
        return $"""
            <section class="card" data-dataset="{name}">
              <h2>{name} {(manifest.Simulated ? """<span class="badge">simulated data</span>""" : "")}</h2>
              <p>{totals.Sites:N0} {sites} in {dataset.Tree.Count} cell types on {Html(manifest.Genome)}.
                {changes} {regions}</p>
              <p class="actions"><a class="button primary" href="{folder}/">Open the viewer</a> {report}</p>
              <p>Hub URL: <a class="url" href="{folder}/{DatasetLayout.Hub}">{name}/{DatasetLayout.Hub}</a></p>
              <details><summary>URLs of the {manifest.Tracks.Count} tracks</summary><table>{tracks}</table></details>
            </section>
            """;
    }

    private static string Row(Track track, string folder)
    {
        var format = track.Columns is null ? "bedGraph" : "BED";
        var download = $"v1/datasets/{folder}/tracks/{Html(track.Id)}.{format.ToLowerInvariant()}";
        return $"""
            <tr><td>{Html(track.LongLabel)}</td>
            <td><a class="url" href="{folder}/{Html(track.Path)}">{Html(track.Path)}</a></td>
            <td><a download href="{download}">{format}</a></td></tr>
            """;
    }
}
