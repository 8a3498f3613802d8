namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>Kinds and caveats as tables and requests spell them.</summary>
public static class ChangeWords
{
    private static readonly Caveats[] SingleCaveats = [.. Enum.GetValues<Caveats>().Except([Caveats.None])];

    private static readonly string[][] WordsByCaveats = Arrays.Of(1 << SingleCaveats.Length, flags =>
        SingleCaveats.Where(caveat => ((Caveats)flags).HasFlag(caveat)).Select(Lower).ToArray());

    /// <summary>By <see cref="ChangeKind"/>.</summary>
    public static IReadOnlyList<string> Kinds { get; } = [.. Enum.GetValues<ChangeKind>().Select(Lower)];

    /// <summary>By the value of a set of <see cref="Caveats"/>, its words joined by commas.</summary>
    public static IReadOnlyList<string> CaveatLists { get; } =
        [.. WordsByCaveats.Select(words => string.Join(',', words))];

    public static string Word(this ChangeKind kind) => Kinds[(int)kind];

    public static IReadOnlyList<string> Words(this Caveats caveats) => WordsByCaveats[(int)caveats];

    private static string Lower<T>(T value)
        where T : Enum => value.ToString().ToLowerInvariant();
}
