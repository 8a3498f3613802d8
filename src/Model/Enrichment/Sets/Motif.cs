namespace PhyloEpi.Tracks.Model.Enrichment.Sets;

/// <param name="Counts">By position, how often each of A, C, G and T was seen.</param>
public sealed record Motif(string Name, double[][] Counts)
{
    public const int Bases = 4;
    public const int MostPositions = 100;
}

/// <summary>A motif as what each base loses against the best at its position, in whole steps of log-odds.</summary>
/// <param name="Limit">The most that a match may lose in all; always less than a byte can hold.</param>
internal sealed record MotifPenalties(byte[][] ByPosition, byte Limit)
{
    /// <summary>The share of random words that match, as in FIMO. The best word always does.</summary>
    private const double MatchChance = 1e-4;

    private const double Pseudocount = 0.25;
    private const double FinestStepsPerBit = 32;

    public static MotifPenalties Of(Motif motif)
    {
        for (var stepsPerBit = FinestStepsPerBit; ; stepsPerBit /= 2)
        {
            var penalties = Array.ConvertAll(motif.Counts, counts => Penalties(counts, stepsPerBit));
            if (LimitOf(penalties) is { } limit)
            {
                return new MotifPenalties(penalties, limit);
            }
        }
    }

    public MotifPenalties OnOtherStrand() =>
        this with { ByPosition = [.. ByPosition.Reverse().Select(bases => bases.Reverse().ToArray())] };

    private static byte[] Penalties(double[] counts, double stepsPerBit)
    {
        var bits = Array.ConvertAll(counts, count => Math.Log2(count + Pseudocount));
        return Array.ConvertAll(bits, own => byte.CreateSaturating(Math.Round(stepsPerBit * (bits.Max() - own))));
    }

    /// <summary>Null if the steps are too fine for a byte.</summary>
    private static byte? LimitOf(byte[][] penalties)
    {
        var chances = new double[byte.MaxValue];
        chances[0] = 1;
        foreach (var position in penalties)
        {
            var next = new double[chances.Length];
            foreach (var penalty in position)
            {
                for (int total = penalty; total < next.Length; total++)
                {
                    next[total] += chances[total - penalty] / Motif.Bases;
                }
            }

            chances = next;
        }

        var chance = chances[0];
        for (var total = 1; total < chances.Length; total++)
        {
            chance += chances[total];
            if (chance > MatchChance)
            {
                return (byte)(total - 1);
            }
        }

        return null;
    }
}
