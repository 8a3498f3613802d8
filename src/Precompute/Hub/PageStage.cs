using System.Net;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Hub;

/// <summary>
/// Writes what a hub needs beside its tracks: the description pages of <c>hub/</c>, chromosome sizes, and the sequence
/// of an unknown genome.
/// </summary>
internal static partial class PageStage
{
    public const string About = "about.html";

    private const string SimulatedWarning =
        "<p><strong>These data are simulated.</strong> They show how the tracks look, and are not biology.</p>";

    public static string PageOf(TrackKind kind) => kind switch
    {
        TrackKind.Sites or TrackKind.Rate => "sites.html",
        TrackKind.DynamicRegions or TrackKind.DenseRegions => "regions.html",
        TrackKind.Genes or TrackKind.Islands => "annotation.html",
        TrackKind.Features => "features.html",
        TrackKind.Level or TrackKind.State => "cells.html",
        _ => "counts.html",
    };

    public static string PathOf(Manifest manifest, string page) =>
        manifest.PathOf(DatasetLayout.ChromSizes with { Name = page })!;

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        dataset = WithSequence(run, dataset);
        var fields = Fields(dataset);
        var pages = dataset.Manifest.Tracks.Select(track => PageOf(track.Kind)).Append(About).Distinct();
        var files = pages.ToDictionary(page => page, page => Filled(page, fields));
        var sizes = dataset.Genome.Chromosomes.Select(chromosome => $"{chromosome.Name}\t{chromosome.Length}\n");
        files[DatasetLayout.ChromSizes.Name] = string.Concat(sizes);

        var part = run.Part(DatasetLayout.ChromSizes.Part, files.Values);
        return run.Make(dataset, part, "Writing the hub", 1, () =>
        {
            foreach (var (name, content) in files)
            {
                part.WriteText(name, content);
            }
        });
    }

    // On a genome that UCSC has, naming a sequence would hide UCSC's own tracks.
    private static Dataset WithSequence(BuildRun run, Dataset dataset)
    {
        var reference = run.Study.Reference;
        if (reference is not { IsTwoBit: true } || KnownGenomes.Find(dataset.Genome.Name) is not null)
        {
            return dataset;
        }

        var part = run.Part(DatasetLayout.Sequence.Part, dataset.ChecksumOf(InputRole.Reference));
        return run.Make(dataset, part, "Copying the sequence", 1, () => part.Write(DatasetLayout.Sequence.Name, Copy));

        void Copy(Stream copy)
        {
            using var original = File.OpenRead(reference.Path);
            original.CopyTo(copy);
        }
    }

    private static Dictionary<string, string> Fields(Dataset dataset)
    {
        var manifest = dataset.Manifest;
        var options = manifest.Options;
        return new()
        {
            ["simulated"] = manifest.Simulated ? SimulatedWarning : "",
            ["warnings"] = string.Concat(
                manifest.Warnings.Select(text => $"<p><strong>Warning:</strong> {WebUtility.HtmlEncode(text)}</p>")),
            ["report"] = manifest.PathOf(DatasetLayout.Report) is { } report
                ? $"<p>Judge the fit in the <a href=\"../../{report}\">report</a>.</p>"
                : "",
            ["notes"] = string.Concat(manifest.Notes.Select(note => $"<li>{WebUtility.HtmlEncode(note)}</li>\n")),
            ["genome"] = WebUtility.HtmlEncode(manifest.Genome),
            ["cellTypes"] = WebUtility.HtmlEncode(string.Join(", ", dataset.Tree.Names)),
            ["sites"] = $"{manifest.Totals.Sites:N0} {(dataset.SitesAreRegions ? "regions" : "CpGs")}",
            ["denseRegions"] = dataset.SitesAreRegions
                ? ""
                : $"There are {manifest.Totals.Regions:N0} dense regions of CpGs, of which "
                    + $"{manifest.Totals.DynamicRegions:N0} are dynamic.",
            ["regions"] = $"{manifest.Totals.Regions:N0}",
            ["dynamicRegions"] = $"{manifest.Totals.DynamicRegions:N0}",
            ["unmethylatedBelow"] = $"{options.Thresholds.UnmethylatedBelow}",
            ["methylatedAbove"] = $"{options.Thresholds.MethylatedAbove}",
            ["minDepth"] = $"{options.MinDepth}",
            ["rateCategories"] = $"{options.RateCategories}",
            ["maxGap"] = $"{options.Regions.MaxGap}",
            ["minLength"] = $"{options.Regions.MinLength}",
            ["fastFraction"] = $"{options.Regions.FastFraction}",
            ["repeatFilter"] = manifest.Has(InputRole.Repeats)
                ? "Sites in repeats were removed first."
                : "No repeat filter was applied.",
            ["conservationFilter"] = manifest.Has(InputRole.Conservation)
                ? "Its mean conservation is above 0."
                : "No conservation filter was applied.",
            ["version"] = manifest.ToolVersion,
        };
    }

    private static string Filled(string page, Dictionary<string, string> fields)
    {
        var template = Template("header.html") + Template(page) + Template("footer.html");
        return Placeholder().Replace(template, match => fields[match.Groups["field"].Value]);
    }

    private static string Template(string page)
    {
        using var reader = new StreamReader(typeof(PageStage).Assembly.GetManifestResourceStream($"hub/{page}")!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\{\{(?<field>\w+)\}\}")]
    private static partial Regex Placeholder();
}
