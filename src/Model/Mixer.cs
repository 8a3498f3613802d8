namespace PhyloEpi.Tracks.Model;

/// <summary>Scatters similar whole numbers far apart, the same way on every machine.</summary>
public static class Mixer
{
    // 2^64 over the golden ratio, and a second odd number with well-mixed bits.
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private const ulong Second = 0xD6E8FEB86659FD93;

    /// <summary>The high bits of the result are the best mixed.</summary>
    public static ulong Mix(ulong value)
    {
        var scattered = value * Golden;
        return (scattered ^ (scattered >> 32)) * Second;
    }

    /// <summary>A number from 0 to 1 that depends only on the two that are given.</summary>
    public static double Uniform(int first, int second) => Mix(Pair(first, second)) / (double)ulong.MaxValue;

    /// <summary>The random numbers of one piece of work, whichever thread does it.</summary>
    public static Random RandomFor(int seed, int piece) => new((int)((Pair(seed, piece) + 1) * Golden >> 33));

    private static ulong Pair(int first, int second) => ((ulong)first << 32) | (uint)second;
}
