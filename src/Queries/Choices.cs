using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Queries;

/// <summary>Checks the names in a request's filters. An empty filter lets everything through.</summary>
internal static class Choices
{
    public static Track Track(Dataset dataset, string id) =>
        dataset.Manifest.Tracks.FirstOrDefault(track => track.Id == id)
            ?? throw Refusal.Unknown("track", id, dataset.Manifest.Tracks.Select(track => track.Id));

    /// <returns>By <see cref="RateCategory"/>.</returns>
    public static bool[] Categories(IReadOnlyList<string> names)
    {
        var wanted = new bool[RateCategories.Names.Count];
        Array.Fill(wanted, names.Count == 0);
        foreach (var name in names.SelectMany(list => list.Split(',')))
        {
            wanted[OneOf("category", name, RateCategories.Names)] = true;
        }

        return wanted;
    }

    public static int[] CellTypes(LineageTree tree, IReadOnlyList<string> names) =>
        names.Count == 0 ? [.. Enumerable.Range(0, tree.Count)] : [.. names.SelectMany(name => Nodes(tree, name)).Distinct()];

    public static int[] Branches(LineageTree tree, IReadOnlyList<string> names) =>
        CellTypes(tree, names) is var nodes && names.Count > 0 && nodes.Contains(LineageTree.Root)
            ? throw Refusal.Malformed($"{Wording.Quote(tree.Names[LineageTree.Root])} is the root. A branch is named by its child.")
            : nodes;

    public static int OneOf(string kind, string name, IReadOnlyList<string> choices)
    {
        var index = choices.TakeWhile(choice => !choice.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)).Count();
        return index < choices.Count ? index : throw Refusal.NotOneOf(kind, name, choices);
    }

    // Commas separate names only where the whole is no name.
    private static IEnumerable<int> Nodes(LineageTree tree, string names) => tree.Find(names) is { } node
        ? [node]
        : names.Split(',').Select(name => tree.Find(name.Trim()) ?? throw Refusal.Unknown("cell type", name, tree.Names));
}
