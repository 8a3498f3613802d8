namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// Small jumps are commoner than large ones. Precise levels show slight differences between most relatives, and if
/// all sizes were equally likely, two large jumps that nearly cancel would explain those as well as a small one.
/// </summary>
internal static class JumpSizes
{
    // A jump of level that is larger by so much is e times rarer.
    private const float TypicalSize = 0.25f;

    private const int BalancingRounds = 20;

    // The chance of a jump from one point to each. It is the same in both directions.
    private static readonly AngleCurve[] Jumps = BalancedJumps();

    // By the child's point, that times the change of level from each of the parent's.
    private static readonly AngleCurve[] Changes = Arrays.Of(AngleCurve.Points, child =>
        AngleCurve.From(parent => Jumps[child].At(parent) * SizeOf(parent, child)));

    /// <summary>What a curve says of the level at the other end of a jump.</summary>
    public static void Spread(in AngleCurve curve, ref AngleCurve spread) => spread.SetMixture(Jumps, curve);

    /// <summary>The same from child to parent, with each jump counted by its change of level.</summary>
    public static void SpreadTimesSize(in AngleCurve child, ref AngleCurve spread) => spread.SetMixture(Changes, child);

    private static float SizeOf(int from, int to) => AngleCurve.Levels.At(to) - AngleCurve.Levels.At(from);

    private static AngleCurve[] BalancedJumps()
    {
        var factors = Arrays.Of(AngleCurve.Points, _ => 1f);
        AngleCurve JumpsFrom(int from) => AngleCurve.From(to =>
            factors[from] * factors[to] * MathF.Exp(-Math.Abs(SizeOf(from, to)) / TypicalSize));
        for (var round = 0; round < BalancingRounds; round++)
        {
            factors = Arrays.Of(AngleCurve.Points, from => factors[from] / MathF.Sqrt(JumpsFrom(from).Sum()));
        }

        return Arrays.Of(AngleCurve.Points, JumpsFrom);
    }
}
