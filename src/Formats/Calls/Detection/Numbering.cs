using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>What the start of a file says about its first base, where no tool's convention does.</summary>
internal static class Numbering
{
    public static CallLayout Of(CallLayout layout)
    {
        var head = layout.Head!;
        var start = layout.Column(Role.Start);
        var header = layout.Format == KnownFormats.Table ? head.Header : null;
        var unit = Wording.Folded(head.Units?[start] ?? "");
        CallLayout Based(int firstBase, string reason) => layout with { FirstBase = firstBase, BaseReason = reason };

        return layout.Width switch
        {
            _ when unit.Contains("0based") => Based(0, "as the line below the header says"),
            _ when unit.Contains("1based") => Based(1, "as the line below the header says"),
            _ when layout.Rows == SiteUnit.Region =>
                header is not null && OfRegions(layout, header) is var (first, reason) ? Based(first, reason) : layout,
            0 => Based(1, "since start equals end"),
            1 when header?.Find("seqnames") >= 0 => Based(1, "as tables from Bioconductor are"),
            1 => layout with { MayBeBismarkMerged = !layout.IsFreeForm && HasUnroundedLevels(layout) },
            Interval.SiteLength => Based(0, "since each row spans two bases"),
            null when header?.Find("pos", "position", "base") == start =>
                Based(1, "as is usual for a column of positions"),
            _ => layout,
        };
    }

    private static (int FirstBase, string Reason)? OfRegions(CallLayout layout, TextRow header)
    {
        var width = header.Find("width", "length");
        bool CountsBothEnds(TextRow row) =>
            row.Number(width) == row.Number(layout.Column(Role.End)) - row.Number(layout.Column(Role.Start)) + 1;

        return header switch
        {
            _ when header.Find("startcpg") >= 0 && header.Find("endcpg") >= 0 =>
                (1, "as the blocks of wgbs_tools are, which the columns startCpG and endCpG mark"),
            _ when header.Find("seqnames") >= 0 => (1, "as tables from Bioconductor are"),
            _ when layout.Head!.Rows.All(CountsBothEnds) => (1, "since its widths count both the start and the end"),
            _ => null,
        };
    }

    /// <summary>The 0-based tools that write Bismark's six columns give whole percentages; Bismark does not.</summary>
    private static bool HasUnroundedLevels(CallLayout layout) =>
        layout.Head!.Rows.Any(row => row.Number(layout.Samples[0].Level) % 1 > 0);
}
