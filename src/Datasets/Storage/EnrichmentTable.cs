using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>What the changes are enriched for: by branch, gains before losses, and then the strongest first.</summary>
public sealed class EnrichmentTable : StoredTable<EnrichedSet>
{
    internal EnrichmentTable(ColumnFile file)
        : base(file)
    {
    }

    // In the order of the file.
    private enum Field
    {
        Branch,
        Direction,
        Collection,
        Places,
        Set,
        Hits,
        Expected,
        PValue,
        QValue,
        Group,
        Caveat,
        Genes,
        MembersEnd,
    }

    /// <param name="rows">Each one's members follow those of the one before.</param>
    public static void Write(Stream stream, LineageTree tree, IEnumerable<SetSource> collections, EnrichedSet[] rows)
    {
        Column.Write(stream,
        [
            Column.Labelled("branch", All(row => row.Contrast.Branch), tree.Names),
            Column.Labelled("direction", All(row => row.Contrast.IsGain), ["loss", "gain"]),
            Column.Labelled("collection", All(row => row.Collection), collections.Select(source => source.Name)),
            Column.Of("places", All(row => row.Places)),
            Column.Of("set", All(row => row.Set ?? "")),
            Column.Of("hits", All(row => row.Hits)),
            Column.Of("expected", All(row => row.Expected)),
            Column.Of("p_value", All(row => row.PValue)),
            Column.Of("q_value", All(row => row.QValue)),
            Column.Of("group", All(row => row.Group ?? "")),
            Column.Labelled("caveat", All(row => row.Caveats), ChangeWords.CaveatLists),
            Column.Of("genes", All(row => row.Genes)),
            Column.Of("members_end", All(row => row.Members.End.Value)),
        ]);

        T[] All<T>(Converter<EnrichedSet, T> value) => Array.ConvertAll(rows, value);
    }

    /// <summary>Without reading the rest of the row.</summary>
    public Contrast ContrastOf(int row) => new(Value<int>(Field.Branch, row), Value<bool>(Field.Direction, row));

    private protected override EnrichedSet Read(int row) =>
        new(ContrastOf(row), Value<int>(Field.Collection, row), Value<int>(Field.Places, row))
        {
            Set = TextOrNull((int)Field.Set, row),
            Hits = Value<int>(Field.Hits, row),
            Expected = Value<double>(Field.Expected, row),
            PValue = Value<double>(Field.PValue, row),
            QValue = Value<double>(Field.QValue, row),
            Group = TextOrNull((int)Field.Group, row),
            Caveats = Value<Caveats>(Field.Caveat, row),
            Genes = File.Text((int)Field.Genes, row),
            Members = (row == 0 ? 0 : Value<int>(Field.MembersEnd, row - 1))..Value<int>(Field.MembersEnd, row),
        };

    private T Value<T>(Field field, int row)
        where T : unmanaged => File.Values<T>((int)field)[row];
}

/// <summary>The changes behind each <see cref="EnrichedSet"/>, as rows of the table of changes.</summary>
public sealed class MemberTable : StoredTable<int>
{
    internal MemberTable(ColumnFile file)
        : base(file)
    {
    }

    public static void Write(Stream stream, int[] changes) => Column.Write(stream, [Column.Of("change_row", changes)]);

    public int[] Of(EnrichedSet row) => File.Values<int>(0)[row.Members].ToArray();

    private protected override int Read(int row) => Cell<int>(0, row);
}
