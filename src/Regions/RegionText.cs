using System.Globalization;

namespace PhyloEpi.Tracks.Regions;

/// <summary>Positions as people type them: 1-based and inclusive, with or without thousands separators.</summary>
public static class RegionText
{
    /// <summary>Reads what follows the colon: <c>1,001-2,000</c>, or <c>1001</c> for one base; else null.</summary>
    /// <returns>0-based and half-open, not yet checked against each other or a chromosome.</returns>
    public static (long Start, long End)? ParseRange(ReadOnlySpan<char> text)
    {
        // Text copied from a paper has an en dash.
        var dash = text.IndexOfAny('-', '–');
        var first = Position(dash < 0 ? text : text[..dash]);
        var last = dash < 0 ? first : Position(text[(dash + 1)..]);
        return first is null || last is null ? null : (first.Value - 1, last.Value);
    }

    private static long? Position(ReadOnlySpan<char> text) =>
        long.TryParse(text.Trim(), NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out var position)
            ? position
            : null;
}
