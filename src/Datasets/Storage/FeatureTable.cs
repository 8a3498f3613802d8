using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The user's genes or islands.</summary>
public sealed class FeatureTable : LocusTable<Feature>
{
    private const int NameColumn = KeyColumns;
    private const int StrandColumn = KeyColumns + 1;

    internal FeatureTable(ColumnFile file, Genome genome)
        : base(file, genome)
    {
    }

    public static void Write(Stream stream, Genome genome, FeatureIndex features) =>
        Write(stream, genome, [.. features.All.Select(feature => feature.Locus)],
        [
            Column.Of("name", features.All.Select(feature => feature.Name)),
            Column.Labelled("strand", features.All.Select(feature => feature.Strand).ToArray(), [".", "+", "-"]),
        ]);

    private protected override Feature Read(int row) =>
        new(LocusOf(row), File.Text(NameColumn, row), Cell<Strand>(StrandColumn, row));
}
