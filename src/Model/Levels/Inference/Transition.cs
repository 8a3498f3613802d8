namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>The chance of each level of a child given each level of its parent.</summary>
internal sealed class Transition
{
    /// <summary>No transition is rarer, which bounds every message and so rules out underflow.</summary>
    private const float MinChance = 1e-6f;

    /// <param name="weightsFrom">For a parent's level, the weight of each level of the child, on any scale.</param>
    public Transition(Func<int, float[]> weightsFrom)
    {
        for (var from = 0; from < LevelGrid.Count; from++)
        {
            var weights = weightsFrom(from);
            var total = weights.Sum();
            for (var to = 0; to < LevelGrid.Count; to++)
            {
                var chance = MinChance + (1 - MinChance * LevelGrid.Count) * weights[to] / total;
                Downward[from * LevelGrid.Count + to] = chance;
                Upward[to * LevelGrid.Count + from] = chance;
            }
        }
    }

    /// <summary>With a row for each level of the parent.</summary>
    public float[] Downward { get; } = new float[LevelGrid.Count * LevelGrid.Count];

    /// <summary>With a row for each level of the child.</summary>
    public float[] Upward { get; } = new float[LevelGrid.Count * LevelGrid.Count];
}
