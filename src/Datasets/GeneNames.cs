using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>A dataset's named genes, found in any letter case.</summary>
public sealed class GeneNames(FeatureIndex genes)
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly ILookup<string, Feature> byName =
        genes.All.Where(gene => gene.Name.Length > 0).ToLookup(gene => gene.Name, AnyCase);
    private string[]? sortedNames;

    public bool IsEmpty => byName.Count == 0;

    /// <summary>Those spelt exactly so, if any are: in the fly, case alone tells some genes apart.</summary>
    public Feature[] Named(string name)
    {
        Feature[] alike = [.. byName[name]];
        return alike.Any(gene => gene.Name == name) ? Array.FindAll(alike, gene => gene.Name == name) : alike;
    }

    public IEnumerable<Feature> StartingWith(string prefix)
    {
        var names = sortedNames ??= [.. byName.Select(alike => alike.Key).Order(AnyCase)];
        return names.Skip(Sorted.CountWhile(names.Length, index => AnyCase.Compare(names[index], prefix) < 0))
            .TakeWhile(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            .SelectMany(name => byName[name]);
    }
}
