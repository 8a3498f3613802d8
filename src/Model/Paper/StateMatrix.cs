namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>A 3×3 matrix over the states, by row: <c>matrix[from][to]</c>.</summary>
internal readonly record struct StateMatrix(PerState U, PerState P, PerState M)
{
    public PerState this[int row] => row switch { 0 => U, 1 => P, _ => M };

    public static StateMatrix From(Func<int, int, double> entry) => new(
        new(entry(0, 0), entry(0, 1), entry(0, 2)),
        new(entry(1, 0), entry(1, 1), entry(1, 2)),
        new(entry(2, 0), entry(2, 1), entry(2, 2)));

    public static StateMatrix operator +(StateMatrix left, StateMatrix right) =>
        From((row, column) => left[row][column] + right[row][column]);

    public static StateMatrix operator *(StateMatrix left, StateMatrix right) =>
        new(right.MixRows(left.U), right.MixRows(left.P), right.MixRows(left.M));

    public StateMatrix Transposed() => new(new(U.U, P.U, M.U), new(U.P, P.P, M.P), new(U.M, P.M, M.M));

    /// <summary>The sum of the products of corresponding entries.</summary>
    public double Dot(StateMatrix other) => Dot(U, other.U) + Dot(P, other.P) + Dot(M, other.M);

    private static double Dot(PerState left, PerState right) =>
        (left.U * right.U) + (left.P * right.P) + (left.M * right.M);

    private PerState MixRows(PerState weights) =>
        new(Dot(weights, new(U.U, P.U, M.U)), Dot(weights, new(U.P, P.P, M.P)), Dot(weights, new(U.M, P.M, M.M)));
}
