using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>A number for each hidden level, for a block of sites at once: one site in each vector lane.</summary>
[InlineArray(LevelGrid.Count)]
internal struct LevelVector
{
    // Far too small to matter, yet the product of two is a normal float: subnormal arithmetic is many times slower.
    public const float Negligible = 1e-18f;

    private Vector<float> first;

    public static int Lanes => Vector<float>.Count;

    /// <summary>The length of an array that holds whole blocks for so many sites.</summary>
    public static int Padded(int sites) => (sites + Lanes - 1) / Lanes * Lanes;

    public static float[][] Columns(int count, int sites) => Arrays.Zeros<float>(count, Padded(sites));

    public static Vector<float> Floored(Vector<float> value) => Vector.MaxNative(value, new Vector<float>(Negligible));

    public readonly Vector<float> Sum()
    {
        var sum = Vector<float>.Zero;
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            sum += this[level];
        }

        return sum;
    }

    public readonly Vector<float> Dot(ReadOnlySpan<float> weights)
    {
        var sum = Vector<float>.Zero;
        weights = weights[..LevelGrid.Count];
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            sum += this[level] * weights[level];
        }

        return sum;
    }

    /// <summary>Takes the values scaled to sum to 1, and returns their sum.</summary>
    public Vector<float> SetNormalised(in LevelVector values)
    {
        var sum = values.Sum();
        var factor = Vector<float>.One / sum;
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] = Floored(values[level] * factor);
        }

        return sum;
    }

    public void SetProduct(in LevelVector left, in LevelVector right)
    {
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] = left[level] * right[level];
        }
    }

    public void AddProduct(in LevelVector left, in LevelVector right)
    {
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] += left[level] * right[level];
        }
    }

    public void AddScaled(in LevelVector values, Vector<float> factor)
    {
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] = Vector.MultiplyAddEstimate(values[level], factor, this[level]);
        }
    }

    /// <summary>
    /// Turns logarithms into values from <paramref name="least"/> to 1, and returns the logarithm that was taken out.
    /// </summary>
    public Vector<float> Exponentiate(float least)
    {
        var largest = this[0];
        for (var level = 1; level < LevelGrid.Count; level++)
        {
            largest = Vector.MaxNative(largest, this[level]);
        }

        var floor = new Vector<float>(MathF.Log(least));
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] = QuickExp.Of(Vector.MaxNative(this[level] - largest, floor));
        }

        return largest;
    }

    /// <summary>Sets each level <c>to</c> to the sum of <c>source[from] × matrix[from, to]</c>.</summary>
    public void SetTransformed(in LevelVector source, ReadOnlySpan<float> matrix) =>
        SetTransformed(source, matrix, 0, LevelGrid.Count);

    /// <summary>
    /// The same within a window of levels; those around it may be overwritten. Most of the time goes here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetTransformed(in LevelVector source, ReadOnlySpan<float> matrix, int first, int end)
    {
        // Five independent sums keep the multipliers busy, and share each load of the source.
        const int Width = 5;
        var values = source[first..end];
        for (var next = first; next < end; next += Width)
        {
            var to = Math.Min(next, LevelGrid.Count - Width);
            var cell = first * LevelGrid.Count + to;
            Vector<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default;
            foreach (var value in values)
            {
                var row = matrix.Slice(cell, Width);
                sum0 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[0]), sum0);
                sum1 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[1]), sum1);
                sum2 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[2]), sum2);
                sum3 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[3]), sum3);
                sum4 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[4]), sum4);
                cell += LevelGrid.Count;
            }

            var sums = ((Span<Vector<float>>)this).Slice(to, Width);
            sums[0] = sum0;
            sums[1] = sum1;
            sums[2] = sum2;
            sums[3] = sum3;
            sums[4] = sum4;
        }
    }
}
