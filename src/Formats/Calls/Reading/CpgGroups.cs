using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>
/// nanopolish and f5c make one call for CpGs that lie close together. The row starts at the first of them, and its
/// sequence shows where the others are.
/// </summary>
internal sealed class CpgGroups(CallLayout layout)
{
    /// <summary>The bases that the sequence has before the first site.</summary>
    private const int Flank = 5;

    private readonly int sizeColumn = layout.Column(Role.GroupSize);
    private readonly int sequenceColumn = layout.Column(Role.GroupSequence);
    private readonly List<int> offsets = [];

    public static InputException Unclear(RowReader rows) => rows.Error(
        "the row's sequence and counts are not those of its number of CpGs. Calls of CpGs are needed, and not of GpC "
        + "or other motifs.");

    /// <summary>Each CpG's distance from the row's start. Valid until the next call.</summary>
    public List<int> Offsets(RowReader rows)
    {
        offsets.Clear();
        var sequence = rows[sequenceColumn];
        if (sequence.StartsWith("split"u8))
        {
            offsets.Add(0);
        }

        for (var at = Flank; at + 1 < sequence.Length; at++)
        {
            if (sequence[at..].StartsWith("CG"u8))
            {
                offsets.Add(at - Flank);
            }
        }

        return offsets is [0, ..] && offsets.Count == rows.Integer(sizeColumn) ? offsets : throw Unclear(rows);
    }
}
