namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>A row kept as text: one of a small table, or of the start of a large one.</summary>
/// <param name="line">Counted from 1.</param>
internal sealed class TextRow(long line, string[] cells)
{
    public long Line => line;

    public string[] Cells => cells;

    /// <summary>The cells as names of columns: in lower case and without punctuation.</summary>
    public string[] Names => field ??= Array.ConvertAll(cells, Wording.Folded);

    /// <summary>A cell; empty if the row has no such cell.</summary>
    public string this[int column] => (uint)column < cells.Length ? cells[column] : "";

    public static TextRow WithoutTrailingBlanks(long line, string[] cells) =>
        new(line, cells[..(Array.FindLastIndex(cells, cell => cell != "") + 1)]);

    /// <summary>A cell as a number, or NaN.</summary>
    public double Number(int column) => Numbers.Real(this[column]);

    /// <summary>The column with the first of these <see cref="Names"/> that the row has; else -1.</summary>
    public int Find(params string[] names) =>
        names.Select(name => Array.IndexOf(Names, name)).FirstOrDefault(column => column >= 0, -1);

    public override string ToString() => Wording.Quote(string.Join(' ', cells));
}
