namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>The changes and the controls of a study, with the traits by which they are matched.</summary>
/// <param name="Places">By chromosome, and then by their middles.</param>
/// <param name="Shapes">By trait and place, those that are the same on every branch.</param>
/// <param name="Levels">By node and place.</param>
/// <param name="Depths">By branch and place, that of its shallower side; 0 if a side has no reads.</param>
/// <param name="KeptShare">Of the runs of sites of a place's size, the share that was drawn as controls.</param>
public sealed record Survey(
    Place[] Places, IReadOnlyList<byte[]> Shapes, byte[][] Levels, byte[][] Depths, Func<Place, double> KeptShare)
{
    private const int StepsPerDoubling = 8;

    /// <summary>The places that are left out, such as those without sequence.</summary>
    public bool[]? Unusable { get; init; }

    /// <summary>A count as a trait, on a logarithmic scale on which only 0 is 0.</summary>
    public static byte Amount(double count) =>
        (byte)Math.Min(byte.MaxValue, Math.Ceiling(StepsPerDoubling * Math.Log2(1 + count)));

    /// <summary>A number from 0 to 1 as a trait.</summary>
    public static byte Share(double share) => (byte)Math.Round(byte.MaxValue * share);
}
