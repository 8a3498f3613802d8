namespace PhyloEpi.Tracks.Regions.Tests;

public class RegionCallerTests
{
    [Theory]
    [InlineData(new[] { 100, 120, 140, 148 }, "100-150")]
    [InlineData(new[] { 100, 120, 140, 147 }, "")]
    [InlineData(new[] { 100, 121, 141, 161, 169 }, "121-171")]
    [InlineData(new[] { 0, 20, 40, 60, 81, 101, 121, 141 }, "0-62 81-143")]
    public void ARegionRunsFromTheFirstCToTheLastG(int[] starts, string expected)
    {
        var caller = new RegionCaller(new RegionRules());
        SiteRun?[] runs = [.. starts.Select(start => caller.Add(start, isFast: false)), caller.Finish()];

        var spans = runs.OfType<SiteRun>().Select(run => $"{run.Span.Start}-{run.Span.End}");
        Assert.Equal(expected, string.Join(' ', spans));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void ADynamicRegionHasMoreThanHalfFastSites(int fastOfFour, bool isDynamic) =>
        Assert.Equal(isDynamic, new SiteRun(new Interval(0, 60), 4, fastOfFour).IsDynamic(new RegionRules()));
}
