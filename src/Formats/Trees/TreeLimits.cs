using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Trees;

/// <summary>What a tree must keep to in every format.</summary>
internal static class TreeLimits
{
    public const int MaxNodes = 2_000;
    public const int MaxBytes = 4 << 20;
    private const int MaxNameLength = 200;

    public static string TooManyNodes => $"the tree has more than the limit of {MaxNodes:N0} nodes.";

    public static string? NameProblem(string name) => name switch
    {
        { Length: > MaxNameLength } =>
            $"the name {Wording.Quote(name)} is longer than the limit of {MaxNameLength} characters.",
        _ when name.Any(char.IsControl) =>
            $"the name {Wording.Quote(name)} holds a tab, a line break or another control character.",
        _ => InputFile.EncodingProblem(name),
    };
}
