using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<float> Sum()
    {
        // In fours, so that few additions wait for each other.
        var sum = Vector<float>.Zero;
        for (var level = 0; level < LevelGrid.Count - 3; level += 4)
        {
            sum += this[level] + this[level + 1] + (this[level + 2] + this[level + 3]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    /// <summary>Scales the values to sum to 1, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Normalise()
    {
        var sum = Sum();
        var factor = Vector<float>.One / sum;
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] = Floored(this[level] * factor);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetProduct(in LevelVector left, in LevelVector right)
    {
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] = left[level] * right[level];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(in LevelVector left, in LevelVector right)
    {
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            this[level] = Vector.MultiplyAddEstimate(left[level], right[level], this[level]);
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

    /// <summary>
    /// Sets each level <c>to</c> to the sum of <c>source[from] × matrix[from, to]</c>. Most of the time goes here.
    /// </summary>
    public void SetTransformed(in LevelVector source, ReadOnlySpan<float> matrix)
    {
        var halfRows = MemoryMarshal.Cast<float, HalfRow>(matrix)[..(2 * LevelGrid.Count)];
        for (var half = 0; half < 2; half++)
        {
            // Ten sums in registers keep the multipliers busy, and share each load of the source.
            Vector<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default;
            Vector<float> sum5 = default, sum6 = default, sum7 = default, sum8 = default, sum9 = default;
            for (var from = 0; from < LevelGrid.Count; from++)
            {
                var value = source[from];
                ref readonly var row = ref halfRows[(2 * from) + half];
                sum0 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[0]), sum0);
                sum1 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[1]), sum1);
                sum2 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[2]), sum2);
                sum3 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[3]), sum3);
                sum4 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[4]), sum4);
                sum5 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[5]), sum5);
                sum6 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[6]), sum6);
                sum7 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[7]), sum7);
                sum8 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[8]), sum8);
                sum9 = Vector.MultiplyAddEstimate(value, new Vector<float>(row[9]), sum9);
            }

            var sums = ((Span<Vector<float>>)this).Slice(half * HalfRow.Count, HalfRow.Count);
            (sums[0], sums[1], sums[2], sums[3], sums[4]) = (sum0, sum1, sum2, sum3, sum4);
            (sums[5], sums[6], sums[7], sums[8], sums[9]) = (sum5, sum6, sum7, sum8, sum9);
        }
    }

    [InlineArray(Count)]
    private struct HalfRow
    {
        public const int Count = LevelGrid.Count / 2;

        private float first;
    }
}
