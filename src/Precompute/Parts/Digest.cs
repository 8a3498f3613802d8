using System.Security.Cryptography;
using System.Text;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Parts;

/// <summary>Names a result after everything that decides it.</summary>
internal static class Digest
{
    private const int HexDigits = 16;

    private static readonly Type[] OneTypeOfEachProject =
        [typeof(Digest), typeof(Dataset), typeof(InputException), typeof(LineageTree), typeof(Genome)];

    // The compiled code is an ingredient too: another version of the tool must not take over an old result.
    private static readonly string Code =
        string.Concat(OneTypeOfEachProject.Select(type => type.Module.ModuleVersionId));

    /// <param name="ingredients">Text, numbers, or records of those.</param>
    public static string Of(params IEnumerable<object?> ingredients)
    {
        var text = string.Join('\0', ingredients.Prepend(Code));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..HexDigits];
    }
}
