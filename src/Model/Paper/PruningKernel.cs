using System.Numerics;
using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Paper;

/// <summary>
/// Felsenstein's pruning for one block of patterns at a time: up the tree for the likelihood, then down it for the
/// posteriors, which are also the gradient. An instance is one thread's workspace. Its tables have a row of
/// <see cref="PatternBlocks.Vectors"/> for each node or class.
/// </summary>
internal sealed class PruningKernel(BranchTransitions model)
{
    private const int Vectors = PatternBlocks.Vectors;

    // So many messages, each at least RateMatrix.SmallestProbability, multiply without underflow.
    private const int SafeChildren = 6;

    // A fit is over before the runtime would get round to optimising these loops.
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly LineageTree tree = model.Tree;
    private readonly int categories = model.Rates.Length;

    // By category: the scaled likelihood of the data below a node, given its state or its parent's.
    private readonly StateLanes[][] givenNode = ByCategory<StateLanes>(model, model.Tree.Count * Vectors);
    private readonly StateLanes[][] givenParent = ByCategory<StateLanes>(model, model.Tree.Count * Vectors);
    private readonly Vector<long>[][] exponents = ByCategory<Vector<long>>(model, Vectors);
    private readonly TransitionLanes[][] transitionGradients = ByCategory<TransitionLanes>(model, model.Tree.Count);

    private readonly Vector<double>[] classPosteriors = new Vector<double>[(model.Rates.Length + 1) * Vectors];
    private readonly StateLanes[] nodePosteriors = new StateLanes[model.Tree.Count * Vectors];

    /// <summary>After <see cref="Ascend"/>, as are the posteriors.</summary>
    public Vector<double>[] LogLikelihoods { get; } = new Vector<double>[Vectors];

    /// <summary>The posterior of being invariant in each state.</summary>
    public StateLanes[] InvariantPosteriors { get; } = new StateLanes[Vectors];

    /// <param name="rateClass">0 is invariant; the Gamma categories count from 1.</param>
    public Vector<double> ClassPosterior(int rateClass, int vector) => classPosteriors[(rateClass * Vectors) + vector];

    public void Ascend(ReadOnlySpan<AllowedLanes> allowed)
    {
        for (var category = 0; category < categories; category++)
        {
            AscendIn(category, allowed);
        }

        MixClasses(allowed);
    }

    /// <summary>
    /// After <see cref="Ascend"/>: adds the block to <see cref="TransitionGradient"/>, and returns for each node the
    /// weighted posterior of being in this category and in each state. Only ratios are used, so the scaling cancels.
    /// </summary>
    [MethodImpl(Hot)]
    public ReadOnlySpan<StateLanes> Descend(int category, ReadOnlySpan<Vector<double>> weights)
    {
        for (var vector = 0; vector < Vectors; vector++)
        {
            var root = givenNode[category][vector] * model.Parameters.Equilibrium;
            nodePosteriors[vector] = root * (weights[vector] * ClassPosterior(category + 1, vector) / root.Total);
        }

        for (var node = 1; node < tree.Count; node++)
        {
            var below = Row(givenNode[category], node);
            var messages = Row(givenParent[category], node);
            var parent = Row(nodePosteriors, tree.Parent(node));
            var own = Row(nodePosteriors, node);
            var transitions = StateLanes.Broadcast(model.In(category)[node]);
            var gradient = transitionGradients[category][node];
            for (var vector = 0; vector < Vectors; vector++)
            {
                var outside = parent[vector] / messages[vector];
                var inside = below[vector];
                gradient = new TransitionLanes(
                    gradient.FromU + (inside * outside.U),
                    gradient.FromP + (inside * outside.P),
                    gradient.FromM + (inside * outside.M));
                own[vector] = transitions.After(outside) * inside;
            }

            transitionGradients[category][node] = gradient;
        }

        return nodePosteriors;
    }

    /// <summary>
    /// The gradient of the weighted log-likelihood in a branch's transition probabilities, over all blocks so far.
    /// </summary>
    public StateMatrix TransitionGradient(int category, int node)
    {
        var lanes = transitionGradients[category][node];
        return new StateMatrix(lanes.FromU.SumOfLanes(), lanes.FromP.SumOfLanes(), lanes.FromM.SumOfLanes());
    }

    private static T[][] ByCategory<T>(BranchTransitions model, int length) =>
        [.. model.Rates.Select(_ => new T[length])];

    private static Span<T> Row<T>(T[] table, int row) => table.AsSpan(row * Vectors, Vectors);

    // Among many children a state can fall behind by more than a double holds and then catch up.
    // So each gets its own scale.
    private static void MultiplyMany(
        ref StateLanes product,
        ref Vector<long> exponent,
        ReadOnlySpan<int> children,
        ReadOnlySpan<StateLanes> messages)
    {
        var u = Vector<long>.Zero;
        var p = Vector<long>.Zero;
        var m = Vector<long>.Zero;
        foreach (var child in children)
        {
            product *= messages[child * Vectors];
            var stepU = Exponents.Of(product.U);
            var stepP = Exponents.Of(product.P);
            var stepM = Exponents.Of(product.M);
            product *= new StateLanes(Exponents.Power(-stepU), Exponents.Power(-stepP), Exponents.Power(-stepM));
            u += stepU;
            p += stepP;
            m += stepM;
        }

        var top = Vector.Max(u, Vector.Max(p, m));
        product *= new StateLanes(Exponents.Power(u - top), Exponents.Power(p - top), Exponents.Power(m - top));
        exponent += top;
    }

    [MethodImpl(Hot)]
    private void AscendIn(int category, ReadOnlySpan<AllowedLanes> allowed)
    {
        var messages = givenParent[category];
        var scale = exponents[category].AsSpan(0, Vectors);
        scale.Clear();
        for (var node = tree.Count - 1; node >= 0; node--)
        {
            var children = tree.Children(node);
            var below = Row(givenNode[category], node);
            var observed = allowed.Slice(node * Vectors, Vectors);
            for (var vector = 0; vector < Vectors; vector++)
            {
                var product = StateLanes.Of(observed[vector]);
                if (children.Length is > 0 and <= SafeChildren)
                {
                    foreach (var child in children)
                    {
                        product *= messages[(child * Vectors) + vector];
                    }

                    var exponent = Exponents.Of(product.Largest);
                    product *= Exponents.Power(-exponent);
                    scale[vector] += exponent;
                }

                below[vector] = product;
            }

            if (children.Length > SafeChildren)
            {
                for (var vector = 0; vector < Vectors; vector++)
                {
                    MultiplyMany(ref below[vector], ref scale[vector], children, messages.AsSpan(vector));
                }
            }

            var transitions = StateLanes.Broadcast(model.In(category)[node]);
            var own = Row(messages, node);
            for (var vector = 0; vector < Vectors; vector++)
            {
                own[vector] = transitions.Before(below[vector]);
            }
        }
    }

    [MethodImpl(Hot)]
    private void MixClasses(ReadOnlySpan<AllowedLanes> allowed)
    {
        var parameters = model.Parameters;
        var prior = (1 - parameters.InvariantFraction) / categories;
        for (var vector = 0; vector < Vectors; vector++)
        {
            // A site can be invariant only in a state that every node allows.
            var constant = allowed[vector];
            for (var index = vector; index < allowed.Length; index += Vectors)
            {
                constant &= allowed[index];
            }

            var invariant = StateLanes.Of(constant) * parameters.InvariantFrequencies
                * new Vector<double>(parameters.InvariantFraction);

            // The classes are added on the scale of the largest.
            var isPossible = Vector.GreaterThan(invariant.Total, Vector<double>.Zero);
            var impossible = new Vector<long>(int.MinValue);
            var invariantExponent = Vector.ConditionalSelect(isPossible, Vector<long>.Zero, impossible);
            var topExponent = invariantExponent;
            foreach (var scale in exponents)
            {
                topExponent = Vector.Max(topExponent, scale[vector]);
            }

            invariant *= Exponents.Power(invariantExponent - topExponent);
            var likelihood = invariant.Total;
            classPosteriors[vector] = likelihood;
            for (var category = 0; category < categories; category++)
            {
                var scaled = (givenNode[category][vector] * parameters.Equilibrium).Total * prior;
                var joint = scaled * Exponents.Power(exponents[category][vector] - topExponent);
                classPosteriors[((category + 1) * Vectors) + vector] = joint;
                likelihood += joint;
            }

            var inverse = Vector<double>.One / likelihood;
            for (var index = vector; index < classPosteriors.Length; index += Vectors)
            {
                classPosteriors[index] *= inverse;
            }

            InvariantPosteriors[vector] = invariant * inverse;
            LogLikelihoods[vector] = Vector.Log(likelihood) + (Vector.ConvertToDouble(topExponent) * Math.Log(2));
        }
    }
}
