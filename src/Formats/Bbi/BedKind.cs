using System.Text;

namespace PhyloEpi.Tracks.Formats.Bbi;

/// <summary>
/// The columns of bigBed items that differ only in their places. Each is thick all along, or IGV would draw a hairline.
/// </summary>
/// <param name="ownColumns">Those after the colour, joined by tabs.</param>
public sealed class BedKind(string name, int score, string colour, string ownColumns)
{
    /// <summary>Kinds with the same number are expected to be the same. This only helps them to be deflated.</summary>
    public required int Number { get; init; }

    /// <summary>Likewise, for kinds that are only similar.</summary>
    public required int Family { get; init; }

    internal byte[] BeforeThick { get; } = Encoding.UTF8.GetBytes($"{name}\t{score}\t.\t");

    internal byte[] AfterThick { get; } = Encoding.UTF8.GetBytes($"\t{colour}\t{ownColumns}");
}
