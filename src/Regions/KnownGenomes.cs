using System.Globalization;

namespace PhyloEpi.Tracks.Regions;

/// <summary>The assemblies whose chromosome lengths are built in.</summary>
public static class KnownGenomes
{
    private static readonly (string[] Names, Genome Genome)[] Entries = [.. Load()];

    public static IEnumerable<Genome> All => Entries.Select(entry => entry.Genome);

    /// <summary>By UCSC's name or another (<c>GRCm38</c>, <c>GRCh38.p14</c>), in any letter case.</summary>
    public static Genome? Find(string name)
    {
        var patch = name.LastIndexOf(".p", StringComparison.OrdinalIgnoreCase);
        var release = patch > 0 && int.TryParse(name.AsSpan(patch + 2), out _) ? name[..patch] : name;
        var found = Array.Find(Entries, entry => entry.Names.Contains(release, StringComparer.OrdinalIgnoreCase));
        return found.Genome;
    }

    private static IEnumerable<(string[] Names, Genome Genome)> Load()
    {
        using var table = new StreamReader(typeof(KnownGenomes).Assembly.GetManifestResourceStream("assemblies.tsv")!);
        while (table.ReadLine() is { } line)
        {
            if (line.Split('\t') is [var name, var otherNames, var chromosomes])
            {
                var sizes = chromosomes.Split(' ').Select(pair => pair.Split('='))
                    .Select(pair => (pair[0], int.Parse(pair[1], CultureInfo.InvariantCulture)));
                yield return ([name, .. otherNames.Split(',')], new Genome(name, sizes));
            }
        }
    }
}
