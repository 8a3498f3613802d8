using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The regions of the user's sets of features. A row is the number of its set.</summary>
public sealed class FeatureSetTable : LocusTable<int>
{
    private readonly IReadOnlyList<string> names;

    internal FeatureSetTable(ColumnFile file, Genome genome, IReadOnlyList<string> names)
        : base(file, genome) => this.names = names;

    public static void Write(Stream stream, Genome genome, IReadOnlyList<(string Name, IntervalSet Bases)> sets)
    {
        Locus[] loci = [.. sets.SelectMany(set => set.Bases.Loci(genome))];
        int[] numbers = [.. sets.SelectMany((set, number) => Enumerable.Repeat(number, set.Bases.Count))];
        Array.Sort(loci, numbers);
        Write(stream, genome, loci, [Column.Labelled("set", numbers, sets.Select(set => set.Name))]);
    }

    /// <summary>Ascending, each once.</summary>
    public int[] SetsAt(Locus locus) => [.. Overlapping(locus).Distinct().Order()];

    public IEnumerable<string> NamesAt(Locus locus) => SetsAt(locus).Select(set => names[set]);

    private protected override int Read(int row) => Cell<int>(KeyColumns, row);
}
