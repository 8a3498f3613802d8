using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>The last column of GTF (<c>key "value";</c>) and of GFF3 (<c>key=value;</c>).</summary>
internal static partial class GffAttributes
{
    private const int Column = 8;

    // Real rows have some tens.
    private const int MostAttributes = 1000;

    /// <summary>The value of the first of these keys that the row has, in any letter case; else empty.</summary>
    public static string First(RowReader rows, params ReadOnlySpan<string> keys)
    {
        // Joined again, in case the file's separator also occurs between the attributes.
        var text = string.Join(' ', Enumerable.Range(Column, Math.Max(0, rows.Count - Column)).Select(rows.Text));
        var bestRank = keys.Length;
        var bestValue = "";
        var attributes = 0;
        foreach (var match in KeyAndValue().EnumerateMatches(text))
        {
            attributes++;
            if (attributes > MostAttributes)
            {
                throw rows.Error($"the row has more than the limit of {MostAttributes:N0} attributes.");
            }

            var pair = text.AsSpan(match.Index, match.Length);
            var keyLength = pair.IndexOfAny('=', ' ');
            var rank = RankOf(pair[..keyLength], keys);
            if (rank < bestRank)
            {
                bestRank = rank;
                bestValue = ValueOf(pair[keyLength..]);
            }
        }

        return AnnotationFile.CleanName(bestValue);
    }

    /// <summary>The key's place among the wanted ones; their number if it is none of them.</summary>
    private static int RankOf(ReadOnlySpan<char> key, ReadOnlySpan<string> wanted)
    {
        var rank = 0;
        while (rank < wanted.Length && !key.Equals(wanted[rank], StringComparison.OrdinalIgnoreCase))
        {
            rank++;
        }

        return rank;
    }

    private static string ValueOf(ReadOnlySpan<char> afterKey) => afterKey[0] == '='
        ? Uri.UnescapeDataString(afterKey[1..].Trim())
        : afterKey.TrimStart(' ').Trim('"').Trim().ToString();

    [GeneratedRegex("""\b(?>\w+)(?:=[^;]+| +"[^"]+"| +[^;" ]+)""")]
    private static partial Regex KeyAndValue();
}
