namespace PhyloEpi.Tracks.Regions;

/// <summary>RefSeq's or GenBank's name of a built-in assembly's chromosome. Its version tells the assembly.</summary>
/// <param name="Chromosome">UCSC's name.</param>
public sealed record Accession(string Name, string Assembly, string Chromosome)
{
    private static readonly Lazy<ILookup<string, Accession>> ByName =
        new(() => Load().ToLookup(accession => accession.Name, StringComparer.OrdinalIgnoreCase));

    /// <summary>One for each assembly that has the sequence. Several share a mitochondrion.</summary>
    public static IEnumerable<Accession> Find(string name) => name.Contains('.') ? ByName.Value[name] : [];

    private static IEnumerable<Accession> Load()
    {
        using var table = new StreamReader(typeof(Accession).Assembly.GetManifestResourceStream("accessions.tsv")!);
        while (table.ReadLine() is { } line)
        {
            if (line.Split('\t') is [var assembly, var chromosome, .. var names])
            {
                foreach (var name in names)
                {
                    yield return new Accession(name, assembly, chromosome);
                }
            }
        }
    }
}
