using System.Globalization;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Queries.Requests;

/// <summary>The first three columns of a BED file, as the intervals of a request.</summary>
public static class BedIntervals
{
    private const int PlaceColumns = 3;

    /// <param name="source">What errors call the text.</param>
    public static List<V1.Interval> Read(TextReader text, string source)
    {
        List<V1.Interval> intervals = [];
        for (var number = 1; text.ReadLine() is { } line; number++)
        {
            var fields = line.Split(['\t', ' '], PlaceColumns + 1, StringSplitOptions.RemoveEmptyEntries);
            if (fields.Length == 0 || IsHeading(fields[0]))
            {
                continue;
            }

            intervals.Add(IntervalOf(fields) ?? throw Refusal.Malformed(
                $"{source}, line {number}: {Wording.Quote(line)} is not BED. "
                + "Give chrom, start and end, uncompressed."));
            if (intervals.Count > Limits.Intervals)
            {
                throw Refusal.Malformed($"{source} has more than {Limits.Intervals} intervals. Split it.");
            }
        }

        // No intervals would mean the whole genome.
        return intervals.Count > 0 ? intervals : throw Refusal.Malformed($"{source} has no intervals.");
    }

    private static bool IsHeading(string firstField) => firstField is "track" or "browser" || firstField[0] == '#';

    private static V1.Interval? IntervalOf(string[] fields) =>
        fields.Length >= PlaceColumns && Position(fields[1]) is { } start && Position(fields[2]) is { } end
            ? new V1.Interval { Chrom = fields[0], Start = start, End = end }
            : null;

    private static int? Position(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var position) ? position : null;
}
