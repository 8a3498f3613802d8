using MathNet.Numerics;

namespace PhyloEpi.Tracks.Model.Enrichment;

/// <summary>Independent tries that share one chance of a hit.</summary>
public readonly record struct Tries(int Count, double Chance);

/// <summary>The one test: the upper tail of the number of hits in tries with unequal chances.</summary>
public static class HitChance
{
    private const int MostExactHits = 50;
    private const double LeastPValue = 1e-300;

    // The saddlepoint formula divides 0 by 0 at the mean, and below it a p-value need not be precise.
    private const double NormalBelow = 0.1;

    public static double AtLeast(int hits, IReadOnlyList<Tries> tries) => hits switch
    {
        0 => 1,
        <= MostExactHits => Math.Clamp(Exact(hits, tries), LeastPValue, 1),
        _ => Math.Clamp(Saddlepoint(hits, tries), LeastPValue, 1),
    };

    private static double Exact(int hits, IReadOnlyList<Tries> tries)
    {
        // The chance of each smaller number of hits so far. What passes beyond them stays there.
        Span<double> fewer = stackalloc double[hits];
        fewer[0] = 1;
        var tail = 0.0;
        foreach (var (count, chance) in tries)
        {
            for (var done = 0; done < count; done++)
            {
                tail += fewer[^1] * chance;
                for (var number = hits - 1; number > 0; number--)
                {
                    fewer[number] = (fewer[number] * (1 - chance)) + (fewer[number - 1] * chance);
                }

                fewer[0] *= 1 - chance;
            }
        }

        return tail;
    }

    // Lugannani and Rice's formula, with Daniels's second correction for whole numbers.
    private static double Saddlepoint(int hits, IReadOnlyList<Tries> tries)
    {
        var target = hits - 0.5;
        var (mean, variance) = Tilted(tries, tilt: 0);
        var excess = (target - mean) / Math.Sqrt(variance);
        if (excess < NormalBelow)
        {
            return NormalTail(excess);
        }

        var tilt = TiltFor(target, tries);
        var growth = Math.Exp(tilt) - 1;
        var cumulant = tries.Sum(own => own.Count * Math.Log(1 + (own.Chance * growth)));
        var root = Math.Sqrt(2 * ((tilt * target) - cumulant));
        var scaledTilt = 2 * Math.Sinh(tilt / 2) * Math.Sqrt(Tilted(tries, tilt).Variance);
        var density = Math.Exp(-root * root / 2) / Constants.Sqrt2Pi;
        return NormalTail(root) + (density * ((1 / scaledTilt) - (1 / root)));
    }

    // Newton's method, in steps short enough not to swing about on a curve that levels off at both ends.
    private static double TiltFor(double target, IReadOnlyList<Tries> tries)
    {
        const int MostSteps = 100;
        const double Tolerance = 1e-9;
        var tilt = 0.0;
        var step = 1.0;
        for (var steps = 0; steps < MostSteps && Math.Abs(step) > Tolerance; steps++)
        {
            var (mean, variance) = Tilted(tries, tilt);
            step = Math.Clamp((target - mean) / variance, -1, 1);
            tilt += step;
        }

        return tilt;
    }

    private static (double Mean, double Variance) Tilted(IReadOnlyList<Tries> tries, double tilt)
    {
        var odds = Math.Exp(tilt);
        double mean = 0, variance = 0;
        foreach (var (count, chance) in tries)
        {
            var tilted = chance * odds / (1 - chance + (chance * odds));
            mean += count * tilted;
            variance += count * tilted * (1 - tilted);
        }

        return (mean, variance);
    }

    private static double NormalTail(double score) => SpecialFunctions.Erfc(score / Constants.Sqrt2) / 2;
}
