namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>Numbers a name that was given before, in any letter case.</summary>
internal sealed class DistinctNames
{
    private readonly Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase);

    public string For(string name)
    {
        var distinct = name;
        while (!uses.TryAdd(distinct, 1))
        {
            distinct = $"{name} ({++uses[name]})";
        }

        return distinct;
    }

    /// <summary>For a name that stands in lists, which are joined by commas.</summary>
    public string ForList(string name) => For(name.Replace(',', ';'));
}
