using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Queries.Requests;

/// <summary>Checks the names in a request's filters. An empty filter lets everything through.</summary>
internal static class Choices
{
    public static Track Track(Dataset dataset, string id) =>
        dataset.Manifest.Tracks.FirstOrDefault(track => track.Id == id)
            ?? throw Refusal.Unknown("track", id, dataset.Manifest.Tracks.Select(track => track.Id));

    /// <returns>By <see cref="RateCategory"/>; null for all.</returns>
    public static bool[]? Categories(IReadOnlyList<string> names) => AnyOf("category", names, RateCategories.Names);

    /// <returns>For each choice, whether it is named; null if none is.</returns>
    public static bool[]? AnyOf(string kind, IReadOnlyList<string> names, IReadOnlyList<string> choices)
    {
        if (names.Count == 0)
        {
            return null;
        }

        var wanted = new bool[choices.Count];
        foreach (var name in names.SelectMany(list => list.Split(',')))
        {
            wanted[OneOf(kind, name, choices)] = true;
        }

        return wanted;
    }

    public static int[] CellTypes(LineageTree tree, IReadOnlyList<string> names) => names.Count == 0
        ? [.. Enumerable.Range(0, tree.Count)]
        : [.. names.SelectMany(name => Nodes(tree, name)).Distinct()];

    public static int[] Branches(LineageTree tree, IReadOnlyList<string> names)
    {
        var nodes = CellTypes(tree, names);
        if (names.Count > 0 && nodes.Contains(LineageTree.Root))
        {
            var root = Wording.Quote(tree.Names[LineageTree.Root]);
            throw Refusal.Malformed($"{root} is the root. A branch is named by its child.");
        }

        return nodes;
    }

    /// <returns>The name's place among the choices, in any letter case.</returns>
    public static int OneOf(string kind, string name, IReadOnlyList<string> choices)
    {
        for (var index = 0; index < choices.Count; index++)
        {
            if (choices[index].Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return index;
            }
        }

        throw Refusal.NotOneOf(kind, name, choices);
    }

    // Commas separate names only where the whole is no name.
    private static IEnumerable<int> Nodes(LineageTree tree, string names) =>
        tree.Find(names) is { } node ? [node] : names.Split(',').Select(name => Node(tree, name));

    private static int Node(LineageTree tree, string name) =>
        tree.Find(name.Trim()) ?? throw Refusal.Unknown("cell type", name, tree.Names);
}
