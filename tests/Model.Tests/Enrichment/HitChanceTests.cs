using MathNet.Numerics.Distributions;
using PhyloEpi.Tracks.Model.Enrichment;

namespace PhyloEpi.Tracks.Model.Tests.Enrichment;

public sealed class HitChanceTests
{
    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(20, 1e-9)]
    [InlineData(50, 1e-9)]
    [InlineData(51, 0.02)]
    [InlineData(67, 0.02)]
    [InlineData(90, 0.02)]
    [InlineData(250, 0.02)]
    public void ItIsTheTailOfASumOfBinomials(int hits, double tolerance)
    {
        Tries rare = new(300, 0.02), common = new(150, 0.4), sure = new(1, 1);
        var tail =
            from some in Enumerable.Range(0, rare.Count + 1)
            from others in Enumerable.Range(0, common.Count + 1)
            where some + others + sure.Count >= hits
            select Binomial.PMF(rare.Chance, rare.Count, some) * Binomial.PMF(common.Chance, common.Count, others);

        Assert.Equal(1, HitChance.AtLeast(hits, [rare, common, sure]) / tail.Sum(), tolerance);
    }

    [Fact]
    public void ItHoldsAtTheExtremes()
    {
        Assert.Equal(1, HitChance.AtLeast(0, []));
        Assert.Equal(1, HitChance.AtLeast(80, [new(80, 1)]));
        Assert.Equal(1, HitChance.AtLeast(80, [new(80, 0.5)]) / Math.Pow(0.5, 80), 0.1);
        Assert.InRange(HitChance.AtLeast(9000, [new(10_000, 0.01)]), double.Epsilon, 1e-299);
    }

    [Fact]
    public void QValuesAreBenjaminiAndHochbergsAndAlikeSetsShareAGroup()
    {
        int[] changes = [.. Enumerable.Range(0, 100)];
        SetTest[] tests =
        [
            new(0, 20, 2, 0.004, changes[2..22]), new(1, 20, 2, 0.001, changes[..20]),
            new(2, 20, 2, 0.005, changes[50..70]), new(3, 20, 2, 0.4, changes[..20]),
        ];

        var ranked = Ranking.Of(tests, changes, kinds: 2);

        // Twice R's p.adjust(c(0.001, 0.004, 0.005, 0.4), "BH").
        Assert.Equal([0.008, 0.01333, 0.01333, 0.8], ranked.Select(test => Math.Round(test.QValue, 5)));
        Assert.Equal([(1, 1), (0, 1), (2, 2), (3, null)], ranked.Select(test => (test.Set, test.Group)));
    }
}
