using System.Text.RegularExpressions;

namespace PhyloEpi.Tracks.Regions;

public static partial class SexChromosomes
{
    /// <summary>X and Y, the Z and W of birds, and their unplaced pieces, such as chrX_random.</summary>
    public static bool Includes(string chromosomeName) => Name().IsMatch(chromosomeName);

    [GeneratedRegex("^(chr)?[XYZW](_|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Name();
}
