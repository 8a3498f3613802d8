namespace PhyloEpi.Tracks.Formats.Bbi;

/// <param name="Type">An autoSql type, such as <c>uint</c>, <c>float</c> or <c>string</c>.</param>
public sealed record BedColumn(string Type, string Name, string Description);

/// <summary>The columns of a bigBed: the nine standard ones, through the colour, and then its own.</summary>
/// <param name="IsSearchable">Whether the file gets an index of its items' names.</param>
public sealed record BedSchema(
    string Table, string Description, IReadOnlyList<BedColumn> ExtraColumns, bool IsSearchable = false)
{
    public const int StandardColumnCount = 9;

    public IReadOnlyList<BedColumn> Columns { get; } =
    [
        new("string", "chrom", "Chromosome"),
        new("uint", "chromStart", "First base, 0-based"),
        new("uint", "chromEnd", "Base after the last"),
        new("string", "name", "Name"),
        new("uint", "score", "Score from 0 to 1000"),
        new("char[1]", "strand", "Strand"),
        new("uint", "thickStart", "Start of the thick part"),
        new("uint", "thickEnd", "End of the thick part"),
        new("uint", "reserved", "Colour as r,g,b"),
        .. ExtraColumns,
    ];

    internal string ToAutoSql()
    {
        var lines = Columns.Select(column => $"{column.Type} {column.Name}; \"{column.Description}\"\n");
        return $"table {Table}\n\"{Description}\"\n(\n{string.Concat(lines)})\n";
    }
}
