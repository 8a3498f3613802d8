namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>The changes and the controls of a study, with the traits by which they are matched.</summary>
/// <param name="Places">By chromosome, and then by their middles.</param>
/// <param name="Shapes">By trait and place, those that are the same on every branch.</param>
/// <param name="KeptShare">Of the runs of sites of a place's size, the share that was drawn as controls.</param>
public sealed record Survey(
    Place[] Places, IReadOnlyList<byte[]> Shapes, BranchTraitTable OnBranches, Func<Place, double> KeptShare)
{
    private readonly ILookup<Contrast?, int> byContrast =
        Enumerable.Range(0, Places.Length).ToLookup(place => Places[place].Contrast);

    /// <summary>The places that are left out, such as those without sequence.</summary>
    public bool[]? Unusable { get; init; }

    /// <summary>A contrast's changes, and the controls with reads on both sides of its branch. Ascending.</summary>
    internal int[] PlacesFor(Contrast contrast)
    {
        var controls = byContrast[null].Where(place => OnBranches[place, contrast.Branch].Depth > 0);
        int[] places = [.. controls.Concat(byContrast[contrast]).Where(place => Unusable?[place] != true)];
        Array.Sort(places);
        return places;
    }
}

/// <summary>Traits in steps. Matching places more closely than one step would only cost power.</summary>
public static class Trait
{
    private const int StepsPerDoubling = 2;
    private const int LevelSteps = 5;
    private const int GcSteps = 50;

    /// <summary>On a logarithmic scale, on which only 0 is 0.</summary>
    public static byte OfAmount(double amount) => (byte)Math.Ceiling(StepsPerDoubling * Math.Log2(1 + amount));

    public static byte OfLevel(double level) => byte.CreateSaturating(Math.Min(LevelSteps - 1, LevelSteps * level));

    public static byte OfGcContent(double share) => (byte)(GcSteps * share);
}
