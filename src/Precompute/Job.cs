namespace PhyloEpi.Tracks.Precompute;

/// <summary>One of several processes that share a stage's units of work.</summary>
/// <param name="Number">From 1 to <paramref name="Of"/>.</param>
public sealed record Job(int Number, int Of)
{
    internal static Job Only { get; } = new(1, 1);

    internal IReadOnlyList<T> Share<T>(IEnumerable<T> units) =>
        [.. units.Where((_, index) => index % Of == Number - 1)];
}
