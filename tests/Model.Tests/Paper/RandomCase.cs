using MathNet.Numerics.LinearAlgebra;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Tests.Paper;

/// <summary>
/// A random tree with random parameters and sites, and the model worked out by enumeration, sharing no code with it.
/// </summary>
internal sealed class RandomCase
{
    private readonly Matrix<double>[][] transitions;

    public RandomCase(int seed, int maxNodes = 6, int sites = 11)
    {
        var random = new Random(seed);
        Tree = RandomTree(random, random.Next(2, maxNodes + 1));
        Parameters = new ModelParameters(
            Between(0.05, 0.8),
            Between(0.2, 3),
            random.Next(1, 6),
            new PerState(Between(0.1, 1), Between(0.1, 1), Between(0.1, 1)).Normalised(),
            new PerState(Between(0.1, 1), Between(0.1, 1), Between(0.1, 1)).Normalised(),
            new Exchangeabilities(Between(0.1, 1), Between(0.001, 0.5), Between(0.1, 1)).Normalised(),
            [0, .. Tree.Branches.Select(_ => Between(0.01, 2))]);
        Observed = [.. Tree.Names.Select(_ => RandomStates())];
        transitions = Array.ConvertAll(Parameters.Rates(), ByBranch);

        MethylationState[] RandomStates() =>
            [.. Enumerable.Range(0, sites).Select(_ => (MethylationState)random.Next(4))];

        Matrix<double>[] ByBranch(double rate) =>
            [.. Parameters.BranchLengths.Select(length => Transitions(Parameters, rate * length))];

        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
    }

    public LineageTree Tree { get; }

    public ModelParameters Parameters { get; }

    public MethylationState[][] Observed { get; }

    public static LineageTree RandomTree(Random random, int count)
    {
        List<(string Name, int Parent)> nodes = [("n0", -1)];
        while (nodes.Count < count)
        {
            var parent = nodes.Count - 1;
            while (parent > 0 && random.Next(2) == 0)
            {
                parent = nodes[parent].Parent;
            }

            nodes.Add(($"n{nodes.Count}", parent));
        }

        return new LineageTree(nodes);
    }

    public static PatternCounts Count(params MethylationState[][] states)
    {
        var patterns = new PatternCounts(states.Length);
        patterns.Add(states);
        return patterns;
    }

    /// <summary>The matrix exponential by its series, scaled and squared.</summary>
    public static Matrix<double> Transitions(ModelParameters parameters, double length)
    {
        var a = parameters.Exchangeabilities;
        var pi = parameters.Equilibrium;
        var q = Matrix<double>.Build.DenseOfArray(new[,]
        {
            { 0, a.Up * pi.P, a.Um * pi.M },
            { a.Up * pi.U, 0, a.Pm * pi.M },
            { a.Um * pi.U, a.Pm * pi.P, 0 },
        });
        q.SetDiagonal(-q.RowSums());
        var small = q * (length / 1024 / -Enumerable.Range(0, 3).Sum(state => pi[state] * q[state, state]));
        var sum = Matrix<double>.Build.DenseIdentity(3);
        var term = Matrix<double>.Build.DenseIdentity(3);
        for (var order = 1; order < 12; order++)
        {
            term = term * small / order;
            sum += term;
        }

        return sum.Power(1024);
    }

    /// <summary>Every way to fill a site in, in every rate class, with its joint probability.</summary>
    public IEnumerable<(int RateClass, int[] States, double Probability)> Histories(int site)
    {
        for (var code = 0; code < Math.Pow(3, Tree.Count); code++)
        {
            int[] states = [.. Tree.Names.Select((_, node) => code / (int)Math.Pow(3, node) % 3)];
            if (states.Where((state, node) =>
                Observed[node][site] != MethylationState.Missing && (int)Observed[node][site] != state).Any())
            {
                continue;
            }

            var ifConstant = Parameters.InvariantFraction * Parameters.InvariantFrequencies[states[0]];
            yield return (0, states, states.Distinct().Count() == 1 ? ifConstant : 0);
            for (var category = 0; category < transitions.Length; category++)
            {
                var prior = (1 - Parameters.InvariantFraction) / transitions.Length * Parameters.Equilibrium[states[0]];
                yield return (category + 1, states, Tree.Branches.Aggregate(prior, (product, node) =>
                    product * transitions[category][node][states[Tree.Parent(node)], states[node]]));
            }
        }
    }
}
