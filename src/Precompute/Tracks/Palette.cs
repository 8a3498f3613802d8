namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>
/// Colours as r,g,b. Those that meet in a track differ in lightness or along blue-orange, for colour-blind readers.
/// </summary>
internal static class Palette
{
    public const string Blue = "33,102,172";
    public const string Red = "178,24,43";
    public const string Vermilion = "213,94,0";
    public const string Grey = "160,160,160";
    public const string Slate = "70,80,100";
    public const string Green = "0,130,95";

    /// <summary>Invariant, slow, medium, fast.</summary>
    public static readonly string[] Categories = [Grey, "86,180,233", "0,90,160", Vermilion];

    /// <summary>For u, p and m.</summary>
    public static readonly string[] ObservedStates = [Blue, "230,171,2", Red];

    public static readonly string[] ImputedStates = ["178,204,232", "247,228,170", "232,178,184"];
}
