namespace PhyloEpi.Tracks.Formats.Text;

/// <summary>Splits a small text into rows where a quoted cell may go on over several lines, as a note does.</summary>
internal static class QuotedLines
{
    private const byte Quote = (byte)'"';

    /// <summary>Stands for a line break in a quoted cell while the text is split.</summary>
    private const char InnerBreak = '\v';

    /// <param name="text">With \n for every line end.</param>
    public static IEnumerable<TextRow> Rows(string path, byte[] text, char separator)
    {
        using var reader = new RowReader(path, separator, Joined(text, separator));
        var innerBreaks = 0;
        while (reader.Read())
        {
            if (!reader.IsBlank)
            {
                var cells = TextRow.WithoutTrailingBlanks(reader.Line, reader.Cells()).Cells;
                var onOneLine = Array.ConvertAll(cells, cell => cell.Replace(InnerBreak, ' '));
                yield return new TextRow(reader.Line + innerBreaks, onOneLine);
                innerBreaks += reader.Whole.Count((byte)InnerBreak);
            }
        }
    }

    private static byte[] Joined(byte[] text, char separator)
    {
        bool IsCellEdge(int at) => at < 0 || at == text.Length || text[at] == '\n' || text[at] == separator;

        var opening = Array.IndexOf(text, Quote);
        byte[] joined = opening < 0 ? text : [.. text];
        while (opening >= 0)
        {
            var closing = ClosingQuote(text, opening);
            var isQuotedCell = closing >= 0 && IsCellEdge(opening - 1) && IsCellEdge(closing + 1);
            if (isQuotedCell)
            {
                joined.AsSpan(opening..closing).Replace((byte)'\n', (byte)InnerBreak);
            }

            opening = isQuotedCell ? Array.IndexOf(text, Quote, closing + 1) : closing;
        }

        return joined;
    }

    /// <summary>The next quote that is not doubled; -1 if there is none.</summary>
    private static int ClosingQuote(byte[] text, int opening)
    {
        var quote = Array.IndexOf(text, Quote, opening + 1);
        while (quote >= 0 && text.AsSpan(quote) is [Quote, Quote, ..])
        {
            quote = Array.IndexOf(text, Quote, quote + 2);
        }

        return quote;
    }
}
