namespace PhyloEpi.Tracks.Regions;

/// <summary>An assembly: its name and its chromosomes, found under UCSC's or Ensembl's spelling.</summary>
public sealed class Genome
{
    private readonly Dictionary<string, Chromosome> byName = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Chromosome?> byAlias = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="sizes">Chromosomes with distinct names, in the order that output should have.</param>
    public Genome(string name, IEnumerable<(string Name, int Length)> sizes)
    {
        Name = name;
        Chromosomes = [.. sizes.Select((size, index) => new Chromosome(index, size.Name, size.Length))];
        foreach (var chromosome in Chromosomes)
        {
            byName.Add(chromosome.Name, chromosome);

            // An alias that two chromosomes share names neither.
            var alias = WithoutPrefix(Accession.Find(chromosome.Name).FirstOrDefault()?.Chromosome ?? chromosome.Name);
            byAlias[alias] = byAlias.ContainsKey(alias) ? null : chromosome;
        }
    }

    public string Name { get; }

    public IReadOnlyList<Chromosome> Chromosomes { get; }

    /// <summary>
    /// The chromosome of that name.
    /// A built-in assembly also knows its <see cref="Accession"/>s.
    /// <c>4</c> is <c>chr4</c>, and <c>MT</c> is <c>chrM</c> unless there is a <c>chrMT</c>.
    /// </summary>
    public Chromosome? Find(string name)
    {
        if (byName.TryGetValue(name, out var chromosome))
        {
            return chromosome;
        }

        var accession = Accession.Find(name).FirstOrDefault(accession => accession.Assembly == Name);
        var alias = WithoutPrefix(accession?.Chromosome ?? name);
        if (byAlias.TryGetValue(alias, out chromosome))
        {
            return chromosome;
        }

        return alias.ToUpperInvariant() switch
        {
            "MT" => byAlias.GetValueOrDefault("M"),
            "M" => byAlias.GetValueOrDefault("MT"),
            _ => null,
        };
    }

    private static string WithoutPrefix(string name) =>
        name.StartsWith("chr", StringComparison.OrdinalIgnoreCase) ? name[3..] : name;
}
