using System.Numerics;
using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>
/// Which lanes of a vector may be in each state: a byte for each state, a bit for each lane.
/// A missing state allows all three.
/// </summary>
internal readonly record struct AllowedLanes(uint Bits)
{
    public static AllowedLanes operator &(AllowedLanes left, AllowedLanes right) => new(left.Bits & right.Bits);

    public byte Of(int state) => (byte)(Bits >> (8 * state));
}

/// <summary>
/// Patterns laid out for vector instructions, one in each lane. A block has several vectors, because a single one would
/// leave the processor waiting for each node's result before it could start on the next.
/// </summary>
internal sealed class PatternBlocks
{
    public const int Vectors = 8;

    private readonly int nodes;
    private readonly uint[] allowed;
    private readonly double[] weights;

    /// <param name="order">The patterns to take. Spare lanes repeat the last pattern and weigh nothing.</param>
    public PatternBlocks(PatternCounts patterns, int[] order)
    {
        nodes = patterns.Nodes;
        Count = (order.Length + Patterns - 1) / Patterns;
        weights = new double[Count * Patterns];
        allowed = new uint[Count * nodes * Vectors];
        ReadOnlySpan<uint> firstLaneByState = [0x000001, 0x000100, 0x010000, 0x010101];
        var states = new MethylationState[nodes];
        for (var index = 0; index < weights.Length; index++)
        {
            weights[index] = index < order.Length ? patterns.Weight(order[index]) : 0;
            patterns.Unpack(order[Math.Min(index, order.Length - 1)], states);
            var (block, placeInBlock) = Math.DivRem(index, Patterns);
            var (vector, lane) = Math.DivRem(placeInBlock, Lanes);
            var first = (block * nodes * Vectors) + vector;
            for (var node = 0; node < states.Length; node++)
            {
                allowed[first + (node * Vectors)] |= firstLaneByState[(int)states[node]] << lane;
            }
        }
    }

    public static int Lanes => Vector<double>.Count;

    /// <summary>In one block.</summary>
    public static int Patterns => Vectors * Lanes;

    public int Count { get; }

    /// <summary>By node and then vector.</summary>
    public ReadOnlySpan<AllowedLanes> Allowed(int block) =>
        MemoryMarshal.Cast<uint, AllowedLanes>(allowed.AsSpan(block * nodes * Vectors, nodes * Vectors));

    public ReadOnlySpan<Vector<double>> Weights(int block) =>
        MemoryMarshal.Cast<double, Vector<double>>(weights.AsSpan(block * Patterns, Patterns));
}
