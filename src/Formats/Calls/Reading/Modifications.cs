using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>The names of modified bases: the SAM specification's codes, ChEBI numbers, and those such as 5mC.</summary>
internal static partial class Modifications
{
    public static bool IsName(string cell) => Name().IsMatch(cell);

    /// <summary>Null for 5mC at a CpG. With several motifs, modkit's code is like "m,CG,0".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DropReason? Judge(ReadOnlySpan<byte> name) => name switch
    {
        [(byte)'m' or (byte)'M' or (byte)'C'] => null,
        [_] => DropReason.OtherModification,
        [(byte)'m' or (byte)'M' or (byte)'C', (byte)',', .. var motif] =>
            IsCpg(motif) ? null : DropReason.NotCpgContext,
        _ when Ascii.EqualsIgnoreCase(name, "5mC"u8) || Ascii.EqualsIgnoreCase(name, "modC"u8) => null,
        _ => DropReason.OtherModification,
    };

    public static string InWords(string name) => name.Split(',')[0] switch
    {
        "h" => "5hmC",
        "f" => "5fC",
        "c" => "5caC",
        "a" => "6mA",
        "21839" => "4mC",
        var other => other,
    };

    /// <summary>See <see cref="CallLayout.OtherMark"/>. Rows that say what they hold need no such hint.</summary>
    public static string? OtherMarkOf(string path, CallLayout layout)
    {
        if (layout.HasContext || layout.Column(Role.Modification) >= 0)
        {
            return null;
        }

        var trackLines = (layout.Head?.Preamble ?? "").Split('\n')
            .Where(line => line.StartsWith("track", StringComparison.Ordinal));
        string[] words = [.. trackLines.Prepend(Path.GetFileName(path)).SelectMany(text => text.Split(WordEnds))];
        var other = words.FirstOrDefault(word =>
            word.ToLowerInvariant() is "5hmc" or "hmc" or "6ma" or "m6a" or "4mc" or "gpc" or "gch" or "chg" or "chh");
        return words.Contains("5mC", StringComparer.OrdinalIgnoreCase) ? null : other;
    }

    private static char[] WordEnds => ['.', '_', '-', ' ', '"', '='];

    private static bool IsCpg(ReadOnlySpan<byte> motif) => Ascii.EqualsIgnoreCase(motif, "CG,0"u8)
        || Ascii.EqualsIgnoreCase(motif, "HCG,1"u8)
        || Ascii.EqualsIgnoreCase(motif, "WCG,1"u8);

    [GeneratedRegex(@"^([mhfcagebonMHCA]|\d{4,6}|(?i:\d[a-z]{1,4}[ACGTU]|m\d[AC]|mod[AC]))(,\w+,\d+)?$")]
    private static partial Regex Name();
}
