using MathNet.Numerics;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>A Gamma distribution of mean 1, cut into bins of equal mass.</summary>
internal static class GammaRates
{
    public static double[] BinMeans(double shape, int bins)
    {
        double[] meanBelow = [0, .. Enumerable.Range(1, bins - 1).Select(MeanBelow), 1];
        return [.. Enumerable.Range(0, bins).Select(bin => bins * (meanBelow[bin + 1] - meanBelow[bin]))];

        // The part of the mean that lies below x is the mass below x at the next higher shape.
        double MeanBelow(int edge) =>
            SpecialFunctions.GammaLowerRegularized(shape + 1, Quantile(shape, (double)edge / bins));
    }

    /// <summary>
    /// How each bin's mean moves with the shape. This has no closed form; the difference is good to about 1e-9.
    /// </summary>
    public static double[] Slopes(double shape, int bins)
    {
        var step = 1e-5 * shape;
        var above = BinMeans(shape + step, bins);
        var below = BinMeans(shape - step, bins);
        return [.. Enumerable.Range(0, bins).Select(bin => (above[bin] - below[bin]) / (2 * step))];
    }

    // Bisection on the logarithm keeps full precision for the tiny quantiles of small shapes.
    private static double Quantile(double shape, double mass)
    {
        const int Halvings = 60;

        // These enclose the quantiles of any shape that is allowed.
        var low = -100.0;
        var high = Math.Log((10 * shape) + 50);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (low + high) / 2;
            if (SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(middle)) < mass)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Exp(high);
    }
}
