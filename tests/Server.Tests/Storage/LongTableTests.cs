using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Server.Tests.Storage;

/// <summary>A genome's changes are read by block at first, and from memory once that has cost more.</summary>
public sealed class LongTableTests : IDisposable
{
    private const int Rows = 150_001;

    private static readonly Genome Genome = new("toy", [("chr1", 10 * (Rows + 100))]);
    private static readonly LineageTree Tree = new([("Stem", -1), ("Left", 0), ("Right", 0)]);

    private readonly TempFolder folder = new();
    private readonly Random random = new(1);
    private readonly BranchChange[] written;
    private readonly ChangeTable table;

    public LongTableTests()
    {
        written = [.. Enumerable.Range(0, Rows).Select(RandomChange)];
        using (var stream = File.Create(folder["changes.arrow"]))
        {
            ChangeTable.Write(stream, Genome, Tree, written);
        }

        table = new ChangeTable(new ColumnFile(folder["changes.arrow"], "changes"), Genome, Tree);
    }

    public void Dispose()
    {
        table.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void OnePassGivesEveryRow()
    {
        var expected = written.Select(row => (row.Start, row.End, row.Branch, row.Delta, row.QValue));
        var read = table.Select(row => (row.Locus.Span.Start, row.Locus.Span.End, row.Branch, row.Delta, row.QValue));
        Assert.True(expected.SequenceEqual(read));
    }

    [Fact]
    public void SearchesFindTheRowsOfAScan()
    {
        for (var round = 0; round < 200; round++)
        {
            var start = random.Next(10 * Rows);
            var locus = new Locus(Genome.Chromosomes[0], new Interval(start, start + 50));
            var expected = Enumerable.Range(0, Rows)
                .Where(row => written[row].Start < start + 50 && start < written[row].End);
            Assert.Equal(expected, table.RowsOverlapping(locus));
        }
    }

    [Fact]
    public void ChangesWithOneQValueRankByPosition() =>
        Assert.Equal(Enumerable.Range(0, Rows).OrderBy(row => written[row].QValue), table.RowsByRank.ToArray());

    private BranchChange RandomChange(int row) =>
        new(new(0, row, row + 1), 10 * row, (10 * row) + random.Next(2, 900), 0, 1 + (row % 2), random.NextSingle(), 9)
        {
            QValue = random.Next(100) / 400.0,
        };
}
