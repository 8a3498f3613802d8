using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Tracks;

/// <param name="Value">A bigWig's value, or the name of a bigBed's item.</param>
/// <param name="Extra">How a bigBed item's columns after the colour begin.</param>
internal sealed record Item(string Chromosome, int Start, int End, string Value, string Extra = "");

/// <summary>
/// What each track should hold, from <c>phyloepi query</c> rather than from the code that writes tracks.
/// </summary>
internal sealed class ExpectedTrack(Dataset dataset)
{
    private readonly List<Dictionary<string, string>> sites = Builds.Query(dataset);
    private readonly List<Dictionary<string, string>> regions = Builds.Query(dataset, "--table", "regions");

    public static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    public List<Item> Of(Track track)
    {
        var name = track.CellType;
        return [.. track.Kind switch
        {
            TrackKind.Sites => sites.Select(row => At(row, row["category"], row["category"])),
            TrackKind.Rate => sites.Select(row => At(row, row["rate"])),
            TrackKind.Level => sites.Where(row => row[$"{name}.level"] != "NA").Select(row => At(row, row[$"{name}.level"])),
            TrackKind.State =>
                sites.Select(row => At(row, row[$"{name}.state"], row[$"{name}.level"] == "NA" ? "imputed" : "observed")),
            TrackKind.Estimate => sites.Select(row => At(row, row[$"{name}.estimate"])),
            TrackKind.GainLoss =>
                sites.Select(row => At(row, $"{Number(row[$"{name}.estimate"]) - Number(row[$"{ParentOf(name!)}.estimate"])}")),
            TrackKind.DenseRegions => regions.Select(Region),
            TrackKind.DynamicRegions => regions.Where(row => Number(row["fast_fraction"]) > 0.5).Select(Region),
            TrackKind.Changes => Builds.Query(dataset, "--table", "changes").Where(row => Number(row["q_value"]) <= 0.05)
                .Select(row =>
                    At(row, $"{row["branch"]} {row["direction"]}", $"{row["branch"]}\t{row["direction"]}\t{row["sites"]}\t")),
            _ => (track.Kind == TrackKind.Genes ? dataset.Genes : dataset.Islands).All.Select(feature =>
                new Item(feature.Locus.Chromosome.Name, feature.Locus.Span.Start, feature.Locus.Span.End,
                    feature.Name is "" ? "." : feature.Name)),
        }];
    }

    private static Item At(Dictionary<string, string> row, string value, string extra = "") =>
        new(row["chrom"], (int)Number(row["start"]), (int)Number(row["end"]), value, extra);

    private static Item Region(Dictionary<string, string> row) => At(row, row["name"], $"{row["sites"]}\t{row["fast_sites"]}\t");

    private string ParentOf(string name) => dataset.Tree.Names[dataset.Tree.Parent(dataset.Tree.Find(name)!.Value)];
}
