using MathNet.Numerics;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;
using static PhyloEpi.Tracks.Model.Tests.CountStudies;

namespace PhyloEpi.Tracks.Model.Tests.Levels;

/// <summary>
/// Compares inference with a sum, in doubles, over every level of every node and every class of every site.
/// </summary>
public sealed class BruteForceTests
{
    private const int Sites = 3;
    private const float Dispersion = 0.016f;

    [Theory]
    [InlineData(new[] { -1 }, new[] { 0 }, 0.2)]
    [InlineData(new[] { -1, 0 }, new[] { 0, 1, 1 }, 0.2)]
    [InlineData(new[] { -1, 0, 1, 1 }, new[] { 0, 1, 2, 2, 3 }, 0.2)]
    [InlineData(new[] { -1, 0, 1, 0 }, new[] { 2, 3 }, 0.45)]
    [InlineData(new[] { -1, 0, 1, 2 }, new[] { 0, 2 }, 0.05)]
    [InlineData(new[] { -1, 0, 0, 0, 0 }, new[] { 1, 2, 3, 4 }, 0.3)]
    public void InferenceEqualsEnumeration(int[] parents, int[] sampled, double minChange)
    {
        var tree = Tree(parents);
        var random = new Random(parents.Length + sampled.Length);
        var totals = Arrays.Of(sampled.Length, _ => Arrays.Of(Sites, _ => random.Next(4) * random.Next(12)));
        var methylated = Array.ConvertAll(totals, row => Array.ConvertAll(row, total => random.Next(total / 2 + 1)));
        var reads = new ReadCounts(SamplesAt(sampled), [100, 110, 300], methylated, totals);
        var parameters = RandomParameters(tree, random);

        var model = new CountModel(tree, CountSource.Of([reads]), parameters, Options with { MinChange = minChange });
        var found = model.Infer(new SiteRange(0, 0, Sites));

        var sums = Arrays.Of(Sites, site => SumOverLevels(tree, parameters, reads, site, minChange));
        var classChances = SumOverClasses(parameters, reads.Starts, sums);
        for (var site = 0; site < Sites; site++)
        {
            double Mean(Func<ClassSums, double> value) =>
                sums[site].Zip(classChances[site], (sum, chance) => chance * value(sum) / sum.Likelihood).Sum();

            Assert.Equal(Mean(sum => sum.Changed), found.ChangeChance[site], 5e-4);
            foreach (var (node, estimates) in found.Nodes.Index())
            {
                var chances = Arrays.Of(LevelGrid.Count, level => Mean(sum => sum.ByLevel[node, level]));
                var mean = chances.Zip(LevelGrid.Levels, (chance, level) => chance * level).Sum();
                Assert.Equal(mean, estimates.Estimate[site], 1e-5);
                Assert.Equal(0.025, ChanceBelow(chances, estimates.Lower[site]), 1e-4);
                Assert.Equal(0.975, ChanceBelow(chances, estimates.Upper[site]), 1e-4);
            }
        }
    }

    private static double ChanceBelow(double[] chances, double level) => chances.Index().Sum(bin =>
        bin.Item * Math.Clamp(
            (level - LevelGrid.Edges[bin.Index]) / (LevelGrid.Edges[bin.Index + 1] - LevelGrid.Edges[bin.Index]),
            0,
            1));

    private static CountParameters RandomParameters(LineageTree tree, Random random)
    {
        float[] Chances(int count)
        {
            var weights = Arrays.Of(count, _ => MathF.Exp(4 * random.NextSingle()));
            return Array.ConvertAll(weights, weight => weight / weights.Sum());
        }

        return new CountParameters(
            tree.Names.ToDictionary(name => name, _ => new CellTypeParameters(
                Dispersion,
                Arrays.Of(ClassChain.Tempos, _ => Arrays.Of(BranchMoves.Bands, _ => Chances(BranchMoves.Count))))),
            new NeighbourCorrelation(0.5f, 100),
            Arrays.Of(ClassChain.Classes, _ => Chances(LevelGrid.Count)),
            Arrays.Of(ClassChain.DistanceBands, _ => Arrays.Of(ClassChain.Classes, _ => Chances(ClassChain.Classes))));
    }

    private static double ReadChance(int methylated, int total, double level)
    {
        double BetaBinomial(double dispersion)
        {
            var alpha = level * (1 / dispersion - 1);
            var beta = (1 - level) * (1 / dispersion - 1);
            return Math.Exp(SpecialFunctions.BinomialLn(total, methylated)
                + SpecialFunctions.BetaLn(alpha + methylated, beta + total - methylated)
                - SpecialFunctions.BetaLn(alpha, beta));
        }

        return double.Lerp(BetaBinomial(Dispersion), BetaBinomial(ReadNoise.OutlierDispersion), ReadNoise.OutlierShare);
    }

    private static ClassSums[] SumOverLevels(
        LineageTree tree, CountParameters parameters, ReadCounts reads, int site, double minChange)
    {
        var matrices = Arrays.Of(tree.Count, node =>
            Array.ConvertAll(
                parameters.CellTypes[tree.Names[node]].Moves, moves => BranchMoves.TransitionOf(moves).Downward));
        var evidence = Arrays.Of(tree.Count, node => Array.ConvertAll(LevelGrid.Levels, level => reads.Samples.Index()
            .Where(sample => sample.Item.Node == node)
            .Aggregate(1.0, (product, sample) =>
                product * ReadChance(reads.Methylated[sample.Index][site], reads.Total[sample.Index][site], level))));
        var sums = Arrays.Of(ClassChain.Classes, _ => new ClassSums(tree.Count));
        var levels = new int[tree.Count];
        foreach (var (siteClass, sum) in sums.Index())
        {
            void Assign(int node, double weight, float least, float most)
            {
                if (node == levels.Length)
                {
                    sum.Add(levels, weight, most - least >= minChange);
                    return;
                }

                for (levels[node] = 0; levels[node] < LevelGrid.Count; levels[node]++)
                {
                    var chance = node == LineageTree.Root
                        ? parameters.RootLevels[siteClass][levels[node]]
                        : matrices[node][ClassChain.TempoOf(siteClass)][
                        levels[tree.Parent(node)] * LevelGrid.Count + levels[node]];
                    var level = LevelGrid.Levels[levels[node]];
                    var withNode = weight * chance * evidence[node][levels[node]];
                    Assign(node + 1, withNode, Math.Min(least, level), Math.Max(most, level));
                }
            }

            Assign(LineageTree.Root, 1, 1, 0);
        }

        return sums;
    }

    private static double[][] SumOverClasses(CountParameters parameters, int[] starts, ClassSums[][] sums)
    {
        var chances = Arrays.Of(Sites, _ => new double[ClassChain.Classes]);
        var classes = Enumerable.Range(0, ClassChain.Classes);
        var paths = from before in classes
                    from one in classes
                    from two in classes
                    from three in classes
                    select new[] { before, one, two, three };
        foreach (var path in paths)
        {
            var weight = Enumerable.Range(0, Sites).Aggregate(1.0, (product, site) =>
                product * parameters.ClassTransitions[ClassChain.BandOf(starts, site)][path[site]][path[site + 1]]
                * sums[site][path[site + 1]].Likelihood);
            for (var site = 0; site < Sites; site++)
            {
                chances[site][path[site + 1]] += weight;
            }
        }

        return Array.ConvertAll(chances, row => Array.ConvertAll(row, chance => chance / row.Sum()));
    }

    private sealed class ClassSums(int nodes)
    {
        public double Likelihood { get; private set; }

        public double Changed { get; private set; }

        public double[,] ByLevel { get; } = new double[nodes, LevelGrid.Count];

        public void Add(int[] levels, double weight, bool isChanged)
        {
            Likelihood += weight;
            Changed += isChanged ? weight : 0;
            for (var node = 0; node < levels.Length; node++)
            {
                ByLevel[node, levels[node]] += weight;
            }
        }
    }
}
