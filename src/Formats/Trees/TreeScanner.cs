using System.Buffers;
using System.Text;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>Steps through the names and punctuation of Newick and NEXUS, past blanks and [comments].</summary>
internal sealed class TreeScanner(string text, string source)
{
    private const char WindowsEndMark = '\u001A';

    private static readonly SearchValues<char> NameEnds = SearchValues.Create("()[],:;\r\n");
    private static readonly SearchValues<char> WordEnds = SearchValues.Create("()[],:;\r\n\t =");

    private int at;

    public bool IsAtEnd => Peek() is null;

    public bool IsAtQuote => Peek() is '\'' or '"';

    /// <summary>The text that has been passed.</summary>
    public ReadOnlySpan<char> Passed => text.AsSpan(0, at);

    /// <summary>The next letter; null at the end.</summary>
    public char? Peek()
    {
        while (at < text.Length && (char.IsWhiteSpace(text[at]) || text[at] is '[' or WindowsEndMark))
        {
            var last = text[at] == '[' ? text.IndexOf(']', at) : at;
            if (last < 0)
            {
                throw Error("a comment is never closed with ']'.");
            }

            at = last + 1;
        }

        return at < text.Length ? text[at] : null;
    }

    /// <summary>Passes the letter if it comes next.</summary>
    public bool Take(char expected)
    {
        var found = Peek() == expected;
        at += found ? 1 : 0;
        return found;
    }

    /// <summary>A name of Newick, which may hold spaces even without quotes; empty before punctuation.</summary>
    public string ReadName() => IsAtQuote ? ReadQuoted() : ReadUpTo(NameEnds);

    /// <summary>A word of NEXUS, or else one mark of punctuation.</summary>
    public string ReadWord()
    {
        if (IsAtQuote)
        {
            return ReadQuoted();
        }

        var word = ReadUpTo(WordEnds);
        return word == "" && Peek() is { } mark && Take(mark) ? $"{mark}" : word;
    }

    public InputException Unexpected(string expected, string advice)
    {
        var found = IsAtEnd ? "the end of the file" : Wording.Quote(text[at..]);
        return Error($"expected {expected}, but found {found}. {advice}");
    }

    public InputException Error(string problem) => ErrorAt(at, problem);

    /// <param name="place">The length of <see cref="Passed"/> at the time.</param>
    public InputException ErrorAt(int place, string problem) =>
        InputException.At(source, text.AsSpan(0, place).Count('\n') + 1, problem);

    private string ReadUpTo(SearchValues<char> ends)
    {
        var length = text.AsSpan(at).IndexOfAny(ends);
        var word = length < 0 ? text[at..] : text.Substring(at, length);
        at += word.Length;
        return word.Trim();
    }

    /// <summary>Within quotes, a doubled quote stands for one.</summary>
    private string ReadQuoted()
    {
        var quote = text[at];
        var name = new StringBuilder();
        while (true)
        {
            var end = text.IndexOf(quote, at + 1);
            if (end < 0)
            {
                throw Error("a quoted name is never closed.");
            }

            name.Append(text.AsSpan((at + 1)..end));
            at = end + 1;
            if (at == text.Length || text[at] != quote)
            {
                return name.ToString().Trim();
            }

            name.Append(quote);
        }
    }
}
