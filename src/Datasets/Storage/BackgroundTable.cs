using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The changes that enrichment counts and their matched controls, on all branches.</summary>
public sealed class BackgroundTable : LocusTable<MatchedPlace>
{
    private const int BranchColumn = KeyColumns;
    private const int DirectionColumn = KeyColumns + 1;
    private const int RoleColumn = KeyColumns + 2;

    internal BackgroundTable(ColumnFile file, Genome genome)
        : base(file, genome)
    {
    }

    /// <param name="places">In genome order.</param>
    public static void Write(Stream stream, Genome genome, LineageTree tree, IReadOnlyCollection<MatchedPlace> places)
    {
        Column.Write(stream, KeyColumnsOf(genome, places, place => place.Locus).Concat(Columns()));

        IEnumerable<Column> Columns()
        {
            yield return Column.Labelled("branch", ValuesOf(places, row => row.Contrast.Branch), tree.Names);
            yield return Column.Labelled("direction", ValuesOf(places, row => row.Contrast.IsGain), ["loss", "gain"]);
            yield return Column.Labelled("role", ValuesOf(places, row => row.IsControl), ["change", "control"]);
        }
    }

    private protected override MatchedPlace Read(int row) => new(
        LocusOf(row),
        new Contrast(Cell<int>(BranchColumn, row), Cell<bool>(DirectionColumn, row)),
        Cell<bool>(RoleColumn, row));
}
