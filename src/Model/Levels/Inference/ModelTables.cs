using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>The parameters, laid out for one study's tree and samples. Threads share it.</summary>
internal sealed class ModelTables
{
    public ModelTables(LineageTree tree, IReadOnlyList<Sample> samples, CountParameters parameters)
    {
        Tree = tree;
        Samples = samples;
        Parameters = parameters;
        CellTypes = [.. tree.Names.Select(name => parameters.CellTypes[name])];
        Noise = [.. samples.Select(sample => ReadNoise.Of(CellTypes[sample.Node].Dispersion))];
        var byNode = Enumerable.Range(0, samples.Count).ToLookup(sample => samples[sample].Node);
        Replicates = Arrays.Of(tree.Count, node => byNode[node].ToArray());
        Transitions = Arrays.Of(ClassChain.Tempos, TransitionsAt);
    }

    public LineageTree Tree { get; }

    public IReadOnlyList<Sample> Samples { get; }

    public CountParameters Parameters { get; }

    /// <summary>By node.</summary>
    public CellTypeParameters[] CellTypes { get; }

    /// <summary>By sample.</summary>
    public ReadNoise[] Noise { get; }

    /// <summary>The samples of each node.</summary>
    public int[][] Replicates { get; }

    /// <summary>By tempo and branch.</summary>
    public Transition[][] Transitions { get; }

    // The root has no branch, and its entry is never read.
    private Transition[] TransitionsAt(int tempo) =>
        [null!, .. Tree.Branches.Select(branch => BranchMoves.TransitionOf(CellTypes[branch].Moves[tempo]))];
}
