using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.PaperFit;

namespace PhyloEpi.Tracks.Pipeline.Tests.PaperFit;

public sealed class ThresholdAdviceTests
{
    [Fact]
    public void PeaksBeyondTheThresholdsGetNoAdvice() => Assert.Empty(ThresholdAdvice.Of(Peaks(0.04, 0.92), new()));

    [Fact]
    public void LevelsWithoutPeaksGetNoAdvice() =>
        Assert.Empty(ThresholdAdvice.Of([.. Enumerable.Repeat(50, ThresholdAdvice.Bins)], new()));

    [Fact]
    public void CompressedLevelsGetThresholdsThatClearTheirPeaks()
    {
        var histogram = Peaks(0.15, 0.78);

        Assert.Collection(
            ThresholdAdvice.Of(histogram, new()),
            advice => Assert.Contains("--unmethylated-below 0.25 ", advice),
            advice => Assert.Contains("--methylated-above 0.7 ", advice));
        Assert.Empty(ThresholdAdvice.Of(histogram, new StateThresholds(0.25, 0.7)));
    }

    private static int[] Peaks(double low, double high)
    {
        const double Spread = 0.03;
        static double Height(double distance) => 1000 * Math.Exp(-distance * distance / (2 * Spread * Spread));
        var levels = Enumerable.Range(0, ThresholdAdvice.Bins).Select(bin => (bin + 0.5) / ThresholdAdvice.Bins);
        return [.. levels.Select(level => (int)(30 + Height(level - low) + Height(level - high)))];
    }
}
