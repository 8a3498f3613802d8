using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>The id of a probe of a CpG, as two numbers, so that a million are looked up without their text.</summary>
/// <param name="Suffix">A hash of what follows the number, as _BC11 does; 0 if nothing does.</param>
internal readonly partial record struct ProbeId(int Number, uint Suffix)
{
    /// <summary>A pattern for the id of any kind of probe.</summary>
    public const string Pattern = @"(cg\d{8}|ch\.?[\dXY][\d.]{4,}|rs\d{4,}|(mu|rp|uk)\d{8}|nv-GRC|ctl_)";

    private const int NumberEnd = 10;
    private const int Longest = 64;

    /// <summary>The id without its suffix, which names the CpG.</summary>
    public ProbeId Bare => new(Number, 0);

    public static bool IsAny(string text) => AnyKind().IsMatch(text);

    /// <summary>Null unless it is cg, eight digits, and perhaps a suffix of plain characters.</summary>
    public static ProbeId? Parse(ReadOnlySpan<byte> text)
    {
        if (text.Length is < NumberEnd or > Longest || !text.StartsWith("cg"u8))
        {
            return null;
        }

        var number = Digits.UpToEight(BitConverter.ToUInt64(text[2..]), sizeof(ulong));
        var suffix = text[NumberEnd..];
        var isPlain = suffix is [] or [(byte)'_' or (byte)'.', ..];
        var hash = 0u;
        foreach (var letter in suffix)
        {
            isPlain &= char.IsAsciiLetterOrDigit((char)letter) || letter is (byte)'_' or (byte)'.';
            hash = (hash * 131) + letter;
        }

        return number >= 0 && isPlain ? new ProbeId(number, hash) : null;
    }

    /// <summary>Why a row whose id is not that of a CpG is left out.</summary>
    public static DropReason KindOfOther(ReadOnlySpan<byte> text) => text switch
    {
        _ when text.StartsWith("ch"u8) => DropReason.ChProbe,
        _ when text.StartsWith("rs"u8) || text.StartsWith("nv"u8) => DropReason.GenotypeProbe,
        _ when text.StartsWith("mu"u8) || text.StartsWith("rp"u8) => DropReason.MultipleProbe,
        _ when text.StartsWith("cg"u8) => DropReason.NotInManifest,
        _ => DropReason.ControlProbe,
    };

    [GeneratedRegex($"^{Pattern}")]
    private static partial Regex AnyKind();
}
