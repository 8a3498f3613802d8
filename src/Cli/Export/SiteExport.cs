using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Integrity;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute;
using PhyloEpi.Tracks.Precompute.Hub;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.Queries.Viewer;
using PhyloEpi.Tracks.Web;

namespace PhyloEpi.Tracks.Cli.Export;

/// <summary>Writes a dataset's viewer, hub, report and tables as files that any web host can serve.</summary>
/// <param name="dataset">With only the tracks that the site gets.</param>
internal sealed class SiteExport(Dataset dataset, ExportOptions options)
{
    public const string Tables = "tables";

    private readonly LocalPaths localPaths = new(dataset.Manifest);

    public static string EmailOf(Dataset dataset)
    {
        const string Key = "email ";
        var lines = File.ReadLines(Verified(dataset, DatasetLayout.Hub));
        return lines.FirstOrDefault(line => line.StartsWith(Key, StringComparison.Ordinal))?[Key.Length..]
            ?? BuildOptions.DefaultEmail;
    }

    /// <returns>The size of each file, by its path in the site.</returns>
    public Dictionary<string, long> Write(IBuildProgress progress)
    {
        using var site = new SiteFolder(options.Out);
        WriteHub(site, progress);
        WriteTables(site);
        WriteViewer(site, progress);
        return site.PutInPlace();
    }

    private static string Verified(Dataset dataset, string path)
    {
        var file = Path.Join(dataset.Folder, path);
        dataset.Files.Verify(path, FileStamp.Of(file));
        return file;
    }

    private string Reworded(string text) => options.WithPaths ? text : localPaths.Without(text);

    private void WriteHub(SiteFolder site, IBuildProgress progress)
    {
        var manifest = dataset.Manifest;
        var pages = Path.GetDirectoryName(manifest.PathOf(DatasetLayout.ChromSizes))!;
        string?[] wanted =
        [
            .. Directory.GetFiles(Path.Join(dataset.Folder, pages)).Select(file => $"{pages}/{Path.GetFileName(file)}"),
            manifest.PathOf(DatasetLayout.Report),
            manifest.PathOf(DatasetLayout.Sequence),
            .. manifest.Tracks.Select(track => track.Path),
        ];
        string[] paths = [.. wanted.OfType<string>()];
        progress.Begin("Copying the hub", paths.Length);
        foreach (var path in paths)
        {
            if (Path.GetExtension(path) == ".html")
            {
                File.WriteAllText(site.DraftOf(path), Reworded(File.ReadAllText(Verified(dataset, path))));
            }
            else
            {
                File.Copy(Verified(dataset, path), site.DraftOf(path));
            }

            progress.Advance(1);
        }

        foreach (var (name, content) in EntryFiles.Of(dataset, options.Email))
        {
            File.WriteAllBytes(site.DraftOf(name), content);
        }
    }

    private void WriteTables(SiteFolder site)
    {
        V1.IPagedRequest?[] requests =
        [
            new V1.RegionsRequest(),
            new V1.BranchesRequest(),
            dataset.HasCountModel ? new V1.ChangesRequest() : null,
            dataset.Manifest.Enrichment is null ? null : new V1.EnrichmentRequest(),
        ];
        foreach (var request in requests.OfType<V1.IPagedRequest>())
        {
            using var file = File.Create(site.DraftOf($"{Tables}/{ResultTable.Of(request).Name}.tsv"));
            foreach (var piece in ResultTable.Ask(dataset, request).Print(TextFormat.Tsv))
            {
                file.Write(piece.Span);
            }
        }
    }

    private void WriteViewer(SiteFolder site, IBuildProgress progress)
    {
        // A server keeps the bundles one folder up, for all its datasets.
        File.WriteAllText(site.DraftOf("index.html"), WebAssets.Text("viewer.html").Replace("../static/", "static/"));
        foreach (var name in WebAssets.ViewerBundles)
        {
            File.WriteAllText(site.DraftOf($"static/{name}"), WebAssets.Text(name));
        }

        var data = new ViewerData(dataset) { IsStatic = true, WithReads = options.WithReads };
        File.WriteAllBytes(site.DraftOf($"{ViewerData.Folder}/{ViewerData.StudyFile}"), data.Study(Reworded));

        var pieces = data.Pieces().ToList();
        progress.Begin("Writing the viewer's data", pieces.Count);
        Work.For(pieces.Count, options.Threads, number =>
        {
            var (name, make) = pieces[number];
            File.WriteAllBytes(site.DraftOf($"{ViewerData.Folder}/{dataset.Manifest.BuildId}/{name}"), make());
            progress.Advance(1);
        });
    }
}
