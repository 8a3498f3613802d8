using System.Text.RegularExpressions;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>What the name of a column says that it holds.</summary>
internal static partial class ColumnNames
{
    public static readonly string[] Starts = ["start", "chromstart", "begin", "pos", "position", "base"];
    public static readonly string[] Ends = ["end", "chromend", "stop"];

    private static readonly (Role Role, string[] Words)[] Vocabulary =
    [
        (Role.Chrom, ["chrom", "chr", "chromosome"]),
        (Role.Start, Starts),
        (Role.End, Ends),
        (Role.Strand, ["strand"]),
        (Role.Context, ["context"]),
        (Role.Modification, ["modification"]),
        (Role.Methylated, ["m", "x", "meth", "methy", "methylated", "mod", "modified", "mc", "cs", "numcs", "nmod"]),
        (Role.Unmethylated, ["u", "unmeth", "unmethylated", "unmod", "unmodified", "canonical", "ts", "numts"]),
        (Role.Total, ["n", "cov", "coverage", "total", "depth"]),
        (Role.Percent, ["percent", "percentage", "perc", "pct", "freqc"]),
        (Role.Fraction, ["fraction", "frac", "beta", "ratio"]),
        (Role.Level, ["level", "methylation", "freq", "frequency"]),
    ];

    /// <summary>Words that add nothing to the others of a name, as in num_methylated_reads.</summary>
    private static readonly string[] Fillers = ["n", "num", "number", "of", "c", "count", "counts", "read", "reads"];

    private static readonly Dictionary<string, Role> ByWord =
        Vocabulary.SelectMany(entry => entry.Words.Select(word => (word, entry.Role))).ToDictionary();

    /// <summary><see cref="Role.Any"/> unless every word of the name is understood.</summary>
    public static Role RoleOf(string name)
    {
        if (name.All(char.IsAsciiLetter) && ByWord.TryGetValue(name.ToLowerInvariant(), out var role))
        {
            return role;
        }

        if (name.Any(char.IsDigit))
        {
            return Role.Any;
        }

        var words = Word().Matches(name.Replace("%", " percent ")).Select(word => word.Value.ToLowerInvariant());
        Role[] roles = [.. words.Except(Fillers).Select(ByWord.GetValueOrDefault).Distinct().Order()];
        return roles switch
        {
            [var only] => only,

            // As in percent_methylated, meth_level and methylation_ratio.
            [Role.Methylated, var level] when level.IsLevel() => level,
            [Role.Percent or Role.Fraction, Role.Level] => roles[0],
            _ => Role.Any,
        };
    }

    /// <summary>
    /// Every way to split a name, such as HSC.M, M_HSC or methylKit's numCs1, into a sample and a role.
    /// </summary>
    public static IEnumerable<(string Label, Role Role)> Splits(string name)
    {
        int[] marks = [.. Enumerable.Range(1, Math.Max(0, name.Length - 2)).Where(at => "._ :-".Contains(name[at]))];
        var stem = name.TrimEnd("0123456789".ToCharArray());
        var suffixed = marks.Reverse().Select(at => (Label: name[..at], Role: RoleOf(name[(at + 1)..])));
        var prefixed = marks.Select(at => (Label: name[(at + 1)..], Role: RoleOf(name[..at])));
        return suffixed.Concat(prefixed)
            .Append((Label: name[stem.Length..], Role: RoleOf(stem)))
            .Where(split => split.Label != "" && split.Role.IsOfSample());
    }

    /// <summary>A word of snake_case or camelCase.</summary>
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+")]
    private static partial Regex Word();
}
