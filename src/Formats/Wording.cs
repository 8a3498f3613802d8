namespace PhyloEpi.Tracks.Formats;

/// <summary>Pieces of messages about users' input.</summary>
public static class Wording
{
    private const int LongestQuote = 80;
    private const int LongestList = 4;

    /// <summary>One letter in four: CD4 and CD8, or CMP and CLP, are different cell types.</summary>
    private const double MostUnlike = 0.25;

    /// <summary>Users' text, shortened and without characters that a terminal would act on.</summary>
    public static string Quote(string text) =>
        $"'{WithoutControls(text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text)}'";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return all.Length > LongestList + 1
            ? $"{string.Join(", ", all[..LongestList])} and {all.Length - LongestList} more"
            : string.Join(", ", all);
    }

    /// <summary>A sentence that names the candidate nearest to a name that was not found.</summary>
    public static string Nearest(string name, IEnumerable<string> candidates)
    {
        var folded = Folded(name);
        var nearest = candidates.MinBy(candidate => Unlikeness(folded, Folded(candidate)));
        return nearest is null ? "" : $"The nearest match is {Quote(nearest)}.";
    }

    /// <summary>Whether one name could be a slip for the other, or short for it.</summary>
    internal static bool AreAlike(string name, string other) => Unlikeness(Folded(name), Folded(other)) <= MostUnlike;

    internal static string WithoutControls(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    /// <summary>A column's name without letter case, spaces or punctuation.</summary>
    internal static string Folded(string name)
    {
        Span<char> folded = stackalloc char[LongestQuote];
        var length = 0;
        foreach (var letter in name.AsSpan(0, Math.Min(name.Length, LongestQuote)))
        {
            if (char.IsLetterOrDigit(letter))
            {
                folded[length++] = char.ToLowerInvariant(letter);
            }
        }

        return new string(folded[..length]);
    }

    /// <summary>From 0 to 1. People shorten names, so CD4 is nearer to CD4_T_cell than to CD8 or HSC.</summary>
    private static double Unlikeness(string name, string candidate)
    {
        const double WeightOfLeftOutLetters = 0.25;
        var changed = (double)EditDistance(name, candidate) / Math.Max(1, Math.Max(name.Length, candidate.Length));
        var isShortened = IsShortFor(name, candidate) || IsShortFor(candidate, name);
        return isShortened ? WeightOfLeftOutLetters * changed : changed;
    }

    private static bool IsShortFor(string part, string whole) =>
        part.Length > 1 ? whole.Contains(part) : part != "" && whole.StartsWith(part[0]);

    private static int EditDistance(string from, string to)
    {
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = costs[0];
            costs[0]++;
            for (var column = 1; column <= to.Length; column++)
            {
                var replace = diagonal + (letter == to[column - 1] ? 0 : 1);
                diagonal = costs[column];
                costs[column] = Math.Min(replace, Math.Min(costs[column], costs[column - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
