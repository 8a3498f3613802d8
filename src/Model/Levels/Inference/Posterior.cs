using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>
/// Exact inference over a stretch of sites, a block at a time. It is one thread's workspace, and is reused.
/// </summary>
internal sealed class Posterior(LineageTree tree)
{
    private readonly Vector<float>[] tempoScales = new Vector<float>[ClassChain.Tempos];
    private readonly ReadLikelihoods ownReads = new(tree);
    private int blockStart;

    public TreePass[] Tempos { get; } = Arrays.Of(ClassChain.Tempos, _ => new TreePass(tree));

    /// <summary>
    /// Times a class's root levels and the root's inside, the posterior of the class and the root's level.
    /// </summary>
    public Vector<float>[] ClassWeights { get; } = new Vector<float>[ClassChain.Classes];

    /// <summary>
    /// Yields the first site of each block, while this holds that block's posterior. Lanes past the end have no weight.
    /// </summary>
    /// <param name="expectedTransitions">
    /// If given, the expected number of each transition of class is added to it.
    /// </param>
    public IEnumerable<int> Blocks(ModelTables tables, ReadCounts reads, double[][][]? expectedTransitions = null)
    {
        ownReads.Load(tables, reads);

        // The upward pass is run twice, as keeping it for a whole stretch would take more time in cache misses.
        var likelihoods = new float[LevelVector.Padded(reads.SiteCount) * ClassChain.Classes];
        for (var first = 0; first < reads.SiteCount; first += LevelVector.Lanes)
        {
            Up(tables, first);
            StoreLikelihoods(tables, likelihoods.AsSpan(first * ClassChain.Classes));
        }

        var transitions = tables.Parameters.ClassTransitions;
        var priors = ClassChain.Priors(transitions, reads.Starts, likelihoods, expectedTransitions);
        for (var first = 0; first < reads.SiteCount; first += LevelVector.Lanes)
        {
            Up(tables, first);
            WeighClasses(priors.AsSpan(first * ClassChain.Classes), likelihoods.AsSpan(first * ClassChain.Classes));
            Down(tables);
            yield return first;
        }
    }

    /// <summary>
    /// The chance of each level at a node, and what the rest of the data predict without the node's own reads.
    /// </summary>
    public void Levels(int node, out LevelVector levels, out LevelVector predicted)
    {
        Unsafe.SkipInit(out levels);
        Unsafe.SkipInit(out predicted);
        levels.SetProduct(Tempos[0].Above[node], Tempos[0].Inside[node]);
        foreach (var pass in Tempos.AsSpan(1))
        {
            levels.AddProduct(pass.Above[node], pass.Inside[node]);
        }

        ref readonly var own = ref ownReads.Block(blockStart)[node];
        for (var level = 0; level < LevelGrid.Count; level++)
        {
            predicted[level] = levels[level] / own[level];
        }

        levels.Normalise();
        predicted.Normalise();
    }

    private void Up(ModelTables tables, int first)
    {
        blockStart = first;
        var largest = new Vector<float>(float.NegativeInfinity);
        for (var tempo = 0; tempo < Tempos.Length; tempo++)
        {
            tempoScales[tempo] = Tempos[tempo].Up(tables.Transitions[tempo], ownReads.Block(first));
            largest = Vector.MaxNative(largest, tempoScales[tempo]);
        }

        var floor = new Vector<float>(MathF.Log(LevelVector.Negligible));
        foreach (ref var scale in tempoScales.AsSpan())
        {
            scale = QuickExp.Of(Vector.MaxNative(scale - largest, floor));
        }
    }

    private void StoreLikelihoods(ModelTables tables, Span<float> likelihoods)
    {
        for (var siteClass = 0; siteClass < ClassChain.Classes; siteClass++)
        {
            var tempo = ClassChain.TempoOf(siteClass);
            var rootLevels = tables.Parameters.RootLevels[siteClass];
            var likelihood = tempoScales[tempo] * Tempos[tempo].Inside[LineageTree.Root].Dot(rootLevels);
            for (var lane = 0; lane < LevelVector.Lanes; lane++)
            {
                likelihoods[lane * ClassChain.Classes + siteClass] = likelihood[lane];
            }
        }
    }

    private void WeighClasses(ReadOnlySpan<float> priors, ReadOnlySpan<float> likelihoods)
    {
        var weights = MemoryMarshal.Cast<Vector<float>, float>(ClassWeights.AsSpan());
        for (var lane = 0; lane < LevelVector.Lanes; lane++)
        {
            var prior = priors.Slice(lane * ClassChain.Classes, ClassChain.Classes);
            var total = RowMath.Dot(prior, likelihoods[(lane * ClassChain.Classes)..]);
            for (var siteClass = 0; siteClass < ClassChain.Classes; siteClass++)
            {
                weights[siteClass * LevelVector.Lanes + lane] = total > 0 ? prior[siteClass] / total : 0;
            }
        }
    }

    private void Down(ModelTables tables)
    {
        foreach (var pass in Tempos)
        {
            pass.Above[LineageTree.Root] = default;
        }

        for (var siteClass = 0; siteClass < ClassChain.Classes; siteClass++)
        {
            var tempo = ClassChain.TempoOf(siteClass);
            ClassWeights[siteClass] *= tempoScales[tempo];
            ref var root = ref Tempos[tempo].Above[LineageTree.Root];
            for (var level = 0; level < LevelGrid.Count; level++)
            {
                root[level] += ClassWeights[siteClass] * tables.Parameters.RootLevels[siteClass][level];
            }
        }

        for (var tempo = 0; tempo < Tempos.Length; tempo++)
        {
            Tempos[tempo].Down(tables.Transitions[tempo]);
        }
    }
}
