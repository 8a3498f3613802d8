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
    public static void Write(Stream stream, Genome genome, LineageTree tree, MatchedPlace[] places) =>
        Write(stream, genome, Array.ConvertAll(places, place => place.Locus),
        [
            Column.Labelled("branch", Array.ConvertAll(places, place => place.Contrast.Branch), tree.Names),
            Column.Labelled("direction", Array.ConvertAll(places, place => place.Contrast.IsGain), ["loss", "gain"]),
            Column.Labelled("role", Array.ConvertAll(places, place => place.IsControl), ["change", "control"]),
        ]);

    private protected override MatchedPlace Read(int row) => new(
        LocusOf(row),
        new Contrast(File.Values<int>(BranchColumn)[row], File.Values<bool>(DirectionColumn)[row]),
        File.Values<bool>(RoleColumn)[row]);
}
