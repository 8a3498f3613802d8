using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Queries;

/// <summary>The answers that come from the manifest and the fitted model.</summary>
public static class DatasetDescription
{
    public static V1.Dataset Of(Dataset dataset, bool withChromosomes)
    {
        var manifest = dataset.Manifest;
        var chromosomes = manifest.Chromosomes.Select(chromosome => new V1.Chromosome
        {
            Name = chromosome.Name,
            Length = chromosome.Length,
            Sites = chromosome.Shards.Sum(shard => shard.Sites),
        });
        return new V1.Dataset
        {
            Name = dataset.Name,
            Genome = manifest.Genome,
            Simulated = manifest.Simulated,
            BuildId = manifest.BuildId,
            Built = $"{manifest.Built.UtcDateTime:s}Z",
            CellTypes = { dataset.Tree.Names },
            Sites = manifest.Totals.Sites,
            Regions = manifest.Totals.Regions,
            DynamicRegions = manifest.Totals.DynamicRegions,
            Changes = manifest.Totals.Changes,
            DefaultRegion = manifest.DefaultPosition,
            ReportPath = manifest.PathOf(DatasetLayout.Report) ?? "",
            ChromSizesPath = manifest.PathOf(DatasetLayout.ChromSizes) ?? "",
            Notes = { manifest.Notes },
            Warnings = { manifest.Warnings },
            Collections = { manifest.Enrichment?.Collections.Select(collection => collection.Name) ?? [] },
            Chromosomes = { withChromosomes ? chromosomes : [] },
        };
    }

    public static V1.TrackList Tracks(Dataset dataset) => new()
    {
        Simulated = dataset.Manifest.Simulated,
        Tracks =
        {
            dataset.Manifest.Tracks.Select(track => new V1.Track
            {
                Id = track.Id,
                Kind = JsonNamingPolicy.CamelCase.ConvertName(track.Kind.ToString()),
                CellType = track.CellType ?? "",
                ShortLabel = track.ShortLabel,
                LongLabel = track.LongLabel,
                Format = track.Columns is null ? "bigWig" : "bigBed",
                Path = track.Path,
                Bytes = track.Bytes,
                ViewLimits = track.Settings.GetValueOrDefault("viewLimits", ""),
                Color = track.Settings.GetValueOrDefault("color", ""),
            }),
        },
    };

    public static V1.Tree Tree(Dataset dataset) => new()
    {
        Simulated = dataset.Manifest.Simulated,
        Nodes = { Enumerable.Range(0, dataset.Tree.Count).Select(node => NodeOf(dataset, node)) },
    };

    /// <summary>The parameter file's JSON.</summary>
    public static string ModelText(Dataset dataset)
    {
        var json = ParameterFile.ToJson(dataset.Models, dataset.Tree);
        json["simulated"] = dataset.Manifest.Simulated;
        if (dataset.CountParameters is { } counts)
        {
            json[CountParameterFile.Key] = CountParameterFile.ToJson(counts);
        }

        return ParameterFile.ToText(json);
    }

    public static Struct Model(Dataset dataset) => Struct.Parser.ParseJson(ModelText(dataset));

    private static V1.Node NodeOf(Dataset dataset, int node)
    {
        var tree = dataset.Tree;
        if (node == LineageTree.Root)
        {
            return new V1.Node { Name = tree.Names[node], BranchLength = double.NaN };
        }

        return new V1.Node
        {
            Name = tree.Names[node],
            Parent = tree.Names[tree.Parent(node)],
            BranchLength = dataset.Models.Genome.Parameters.BranchLengths[node],
        };
    }
}
