namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>
/// How a level passes along a branch. It stays, or moves up or down by one of a few sizes, with chances that depend on
/// the band that it starts in. So gain and loss can differ, with far fewer parameters than a free matrix.
/// </summary>
internal static class BranchMoves
{
    public const int Bands = 4;

    private static readonly (int Least, int Most)[] Steps =
        [(-LevelGrid.Count, -8), (-7, -4), (-3, -2), (-1, -1), (0, 0), (1, 1), (2, 3), (4, 7), (8, LevelGrid.Count)];

    // By tempo, the starting chance of staying and of each size of move in one direction.
    private static readonly float[][] StartingChances =
    [
        [0.96f, 0.02f, 0.001f, 0.0001f, 0.00003f],
        [0.6f, 0.15f, 0.04f, 0.004f, 0.0005f],
        [0.5f, 0.1f, 0.07f, 0.05f, 0.03f],
    ];

    public static int Count => Steps.Length;

    public static float[][] Initial(int tempo)
    {
        var staying = Count / 2;
        var chances = Arrays.Of(Count, move => StartingChances[tempo][Math.Abs(move - staying)]);
        return Arrays.Of(Bands, _ => chances);
    }

    public static Transition TransitionOf(float[][] chances) => new(from => Spread(from, chances[BandOf(from)]));

    /// <summary>
    /// The expected number of each move, from the log-likelihood's gradient in the entries of the matrix.
    /// </summary>
    public static double[][] Expected(float[][] chances, ReadOnlySpan<double> gradient)
    {
        var expected = Arrays.Zeros<double>(Bands, Count);
        for (var from = 0; from < LevelGrid.Count; from++)
        {
            for (var move = 0; move < Count; move++)
            {
                var (first, count) = Targets(from, move);
                foreach (var slope in gradient.Slice(from * LevelGrid.Count + first, count))
                {
                    expected[BandOf(from)][move] += slope * chances[BandOf(from)][move] / count;
                }
            }
        }

        return expected;
    }

    // A move's chance is shared evenly by the levels that it reaches.
    private static float[] Spread(int from, float[] chances)
    {
        var byLevel = new float[LevelGrid.Count];
        for (var move = 0; move < Count; move++)
        {
            var (first, count) = Targets(from, move);
            foreach (ref var share in byLevel.AsSpan(first, count))
            {
                share += chances[move] / count;
            }
        }

        return byLevel;
    }

    private static int BandOf(int level) => level * Bands / LevelGrid.Count;

    // A move with no room on the grid leaves the level where it is.
    private static (int First, int Count) Targets(int from, int move)
    {
        var first = Math.Max(from + Steps[move].Least, 0);
        var last = Math.Min(from + Steps[move].Most, LevelGrid.Count - 1);
        return first <= last ? (first, last - first + 1) : (from, 1);
    }
}
