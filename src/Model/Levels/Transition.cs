namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>The chance of each level of a child given each level of its parent.</summary>
internal sealed class Transition
{
    /// <summary>No transition is rarer, which bounds every message and so rules out underflow.</summary>
    private const float MinChance = 1e-6f;

    /// <param name="moves">For a parent's level, ranges of the child's levels that each share a weight evenly.</param>
    public Transition(Func<int, IEnumerable<((int First, int Count) Targets, float Weight)>> moves)
    {
        for (var from = 0; from < LevelGrid.Count; from++)
        {
            var (row, total) = (new float[LevelGrid.Count], 0f);
            foreach (var ((first, count), weight) in moves(from))
            {
                total += count > 0 ? weight : 0;
                foreach (ref var share in row.AsSpan(first, count))
                {
                    share += weight / count;
                }
            }

            for (var to = 0; to < LevelGrid.Count; to++)
            {
                Downward[from * LevelGrid.Count + to] = Upward[to * LevelGrid.Count + from] =
                    MinChance + (1 - MinChance * LevelGrid.Count) * row[to] / total;
            }
        }
    }

    /// <summary>With a row for each level of the parent.</summary>
    public float[] Downward { get; } = new float[LevelGrid.Count * LevelGrid.Count];

    /// <summary>With a row for each level of the child.</summary>
    public float[] Upward { get; } = new float[LevelGrid.Count * LevelGrid.Count];
}
