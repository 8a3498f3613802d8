using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Tests.Changes.Places;

public sealed class TreeJumpTests
{
    private const int Points = AngleCurve.Points;

    // Three cell types in a chain or a fork. The last has two replicates of one donor, and the others one sample.
    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(2, 1, false)]
    [InlineData(3, 0, true)]
    [InlineData(4, 1, true)]
    public void ChancesEqualASumOverEveryHistory(int seed, int lastParent, bool weighsSizes)
    {
        var random = new Random(seed);
        Sample[] samples = [new("a", 0), new("b", 1), new("c", 2) { Donor = "d" }, new("e", 2) { Donor = "d" }];
        var design = new StudyDesign(CountStudies.Tree(-1, 0, lastParent), samples);
        float Rate(int _) => 0.3f * random.NextSingle();
        var rates = new Regime(PlaceKind.Ordinary, 1, Arrays.Of(3, Rate), Arrays.Of(design.Groups.Length, Rate));
        var angles = Arrays.Of(4, _ => 0.2f + random.NextSingle());
        var precisions = Arrays.Of(4, _ => 20 + 100 * random.NextSingle());
        var curves = new AngleCurve[4];
        for (var sample = 0; sample < 4; sample++)
        {
            curves[sample].SetNormal(angles[sample], precisions[sample]);
        }

        var own = new CellTypeCurves(design);
        own.Load(curves, rates.Groups);
        var pass = new TreeJumps(design.Tree, weighsSizes);
        pass.Run(own, rates.Branches);

        static double Step(int from, int to, double rate) => (from == to ? 1 - rate : 0) + rate / Points;
        double Seen(int sample, int from) => Enumerable.Range(0, Points).Sum(point =>
        {
            var angle = AngleScale.Lowest + (AngleScale.Highest - AngleScale.Lowest) * point / (Points - 1);
            var likelihood = Math.Exp(-precisions[sample] * Math.Pow(angle - angles[sample], 2) / 2);
            return Step(from, point, rates.Groups[design.OwnGroup[sample]!.Value]) * likelihood;
        });
        var seen = Arrays.Of(4, sample => Arrays.Of(Points, from => Seen(sample, from)));
        var ofDonor = Arrays.Of(Points, from => Enumerable.Range(0, Points).Sum(point =>
            Step(from, point, rates.Groups[design.NestedDonor[2]!.Value]) * seen[2][point] * seen[3][point]));

        var jumps = Arrays.Of(Points, from => weighsSizes ? JumpsFrom(from) : Arrays.Of(Points, _ => 1f / Points));
        double Branch(int from, int to, double rate) => (from == to ? 1 - rate : 0) + rate * jumps[from][to];
        var total = 0.0;
        var withLastJump = 0.0;
        var deltaSum = 0.0;
        var levelAt = Arrays.Of(Points, point => AngleScale.LevelOf(AngleCurve.AngleAt(point)));
        for (var history = 0; history < Points * Points * Points; history++)
        {
            int[] levels = [history % Points, history / Points % Points, history / Points / Points];
            var rest = Branch(levels[0], levels[1], rates.Branches[1])
                * seen[0][levels[0]] * seen[1][levels[1]] * ofDonor[levels[2]];
            total += rest * Branch(levels[lastParent], levels[2], rates.Branches[2]);
            var jumping = rest * rates.Branches[2] * jumps[levels[lastParent]][levels[2]];
            withLastJump += jumping;
            deltaSum += jumping * (levelAt[levels[2]] - levelAt[levels[lastParent]]);
        }

        Assert.Equal(withLastJump / total, pass.Chances(2).Jump, 1e-4);
        Assert.Equal(deltaSum / withLastJump, pass.Delta(2), 1e-4);
        Assert.All(jumps, chances => Assert.Equal(1, chances.Sum(), 1e-4));
    }

    private static float[] JumpsFrom(int from)
    {
        var spread = default(AngleCurve);
        JumpSizes.Spread(AngleCurve.From(point => point == from ? 1 : 0), ref spread);
        return Arrays.Of(Points, to => spread.At(to));
    }
}
