using System.Numerics;
using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Levels.Inference;

/// <summary>
/// The exact chance that some two nodes differ by a real change, whether in one step or by drift. Otherwise all levels
/// lie in one narrow window. The windows that hold them are consecutive, so adding the chance of each window and taking
/// away that of each overlap of two counts every such case once.
/// </summary>
internal sealed class ChangeChance
{
    private const float NotWorthAPass = 1e-4f;

    private readonly ModelTables tables;
    private readonly List<Window> windows = [];

    // By node, the upward pass again on the same scale, with every node confined to a window or to its overlap.
    private readonly Confined[][] confined;

    public ChangeChance(ModelTables tables, double minChange)
    {
        this.tables = tables;
        confined = Arrays.Zeros<Confined>(tables.Tree.Count, LevelGrid.Count);
        var previousEnd = 0;
        foreach (var (first, end) in LevelGrid.FirstHigherBy(minChange).Index().DistinctBy(window => window.Item))
        {
            windows.Add(new Window(first, end - first, Overlap: Math.Max(0, previousEnd - first)));
            previousEnd = end;
        }
    }

    public Vector<float> Of(Posterior posterior)
    {
        var chance = Vector<float>.One;
        for (var tempo = 0; tempo < ClassChain.Tempos; tempo++)
        {
            foreach (var window in windows)
            {
                chance -= FirstHeldBy(window, posterior.Tempos[tempo], tables.Transitions[tempo]);
            }
        }

        return Vector.Clamp(chance, Vector<float>.Zero, Vector<float>.One);
    }

    private static void Confine(in LevelVector inside, Window window, Span<Confined> own)
    {
        var levels = inside[window.First..].Slice(0, own.Length);
        for (var level = 0; level < own.Length; level++)
        {
            own[level] = new Confined(levels[level], level < window.Overlap ? levels[level] : default);
        }
    }

    // The chance that all levels lie in the window, and not all in its overlap with the one before.
    private Vector<float> FirstHeldBy(Window window, TreePass pass, Transition[] transitions)
    {
        var above = pass.Above[LineageTree.Root][window.First..].Slice(0, window.Width);
        var rootWithin = Vector<float>.Zero;
        for (var level = 0; level < above.Length; level++)
        {
            rootWithin += above[level] * pass.Inside[LineageTree.Root][window.First + level];
        }

        if (Vector.LessThanAll(rootWithin, new Vector<float>(NotWorthAPass)))
        {
            return Vector<float>.Zero;
        }

        var tree = tables.Tree;
        for (var node = 0; node < confined.Length; node++)
        {
            Confine(pass.Inside[node], window, confined[node].AsSpan(0, window.Width));
        }

        for (var node = confined.Length - 1; node > LineageTree.Root; node--)
        {
            SwapMessage(window, confined[node], transitions[node], pass.Message[node], confined[tree.Parent(node)]);
        }

        var chance = Vector<float>.Zero;
        for (var level = 0; level < above.Length; level++)
        {
            var (inWindow, inOverlap) = confined[LineageTree.Root][level];
            chance += above[level] * (inWindow - inOverlap);
        }

        return chance;
    }

    // A parent starts from its unconfined likelihood, and swaps each child's message for the confined one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SwapMessage(
        Window window, Confined[] ofChild, Transition transition, in LevelVector unconfined, Confined[] ofParent)
    {
        var child = ofChild.AsSpan(0, window.Width);
        var parent = ofParent.AsSpan(0, window.Width);
        var messages = unconfined[window.First..].Slice(0, parent.Length);
        for (var from = 0; from < parent.Length; from++)
        {
            var rowStart = (window.First + from) * LevelGrid.Count;
            var row = transition.Downward.AsSpan(rowStart + window.First, child.Length);
            Vector<float> inWindow = default, inOverlap = default;
            for (var to = 0; to < child.Length; to++)
            {
                var chance = new Vector<float>(row[to]);
                inWindow = Vector.MultiplyAddEstimate(child[to].InWindow, chance, inWindow);
                inOverlap = Vector.MultiplyAddEstimate(child[to].InOverlap, chance, inOverlap);
            }

            var perMessage = Vector<float>.One / messages[from];
            ref var own = ref parent[from];
            own.InWindow = LevelVector.Floored(inWindow * perMessage * own.InWindow);
            own.InOverlap = LevelVector.Floored(inOverlap * perMessage * own.InOverlap);
        }
    }

    /// <param name="Overlap">So many of its first levels are in the window before it too.</param>
    private readonly record struct Window(int First, int Width, int Overlap);

    private record struct Confined(Vector<float> InWindow, Vector<float> InOverlap);
}
