using System.Globalization;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Regions;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace PhyloEpi.Tracks.Pipeline.Tests.Tracks;

/// <param name="Value">A bigWig's value, or the name of a bigBed's item.</param>
/// <param name="Extra">How a bigBed item's columns after the colour begin.</param>
internal sealed record Item(string Chromosome, int Start, int End, string Value, string Extra = "");

/// <summary>
/// What each track should hold, from <c>phyloepi query</c> rather than from the code that writes tracks.
/// </summary>
internal sealed class ExpectedTrack(Dataset dataset)
{
    private readonly List<Row> sites = Builds.Query(dataset);
    private readonly List<Row> regions = Builds.Query(dataset, "--table", "regions");

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public List<Item> Of(Track track)
    {
        var name = track.CellType;
        return [.. track.Kind switch
        {
            TrackKind.Sites => sites.Select(row => At(row, row["category"], row["category"])),
            TrackKind.Rate => sites.Select(row => At(row, row["rate"])),
            TrackKind.Level => sites.Where(IsObserved).Select(row => At(row, row[$"{name}.level"])),
            TrackKind.State =>
                sites.Select(row => At(row, row[$"{name}.state"], IsObserved(row) ? "observed" : "imputed")),
            TrackKind.Estimate => sites.Select(row => At(row, row[$"{name}.estimate"])),
            TrackKind.GainLoss => sites.Select(row => GainOrLoss(row, name!)),
            TrackKind.DenseRegions => regions.Select(Region),
            TrackKind.DynamicRegions => regions.Where(row => Number(row["fast_fraction"]) > 0.5).Select(Region),
            TrackKind.Changes => Builds.Query(dataset, "--table", "changes").Where(IsSignificant).Select(Change),
            TrackKind.Genes => dataset.Genes.All.Select(Annotation),
            TrackKind.Islands => dataset.Islands.All.Select(Annotation),
            _ => throw new ArgumentException($"Nothing is expected of {track.Kind} tracks."),
        }];

        bool IsObserved(Row row) => row[$"{name}.level"] != "NA";
    }

    private static bool IsSignificant(Row row) => Number(row["q_value"]) <= 0.05;

    private static Item At(Row row, string value, string extra = "") =>
        new(row["chrom"], (int)Number(row["start"]), (int)Number(row["end"]), value, extra);

    private static Item Region(Row row) => At(row, row["name"], $"{row["sites"]}\t{row["fast_sites"]}\t");

    private static Item Change(Row row) =>
        At(row, $"{row["branch"]} {row["direction"]}", $"{row["branch"]}\t{row["direction"]}\t{row["sites"]}\t");

    private static Item Annotation(Feature feature)
    {
        var (chromosome, span) = feature.Locus;
        return new Item(chromosome.Name, span.Start, span.End, feature.Name is "" ? "." : feature.Name);
    }

    private Item GainOrLoss(Row row, string child)
    {
        var parent = dataset.Tree.Names[dataset.Tree.Parent(dataset.Tree.Find(child)!.Value)];
        return At(row, $"{Number(row[$"{child}.estimate"]) - Number(row[$"{parent}.estimate"])}");
    }
}
