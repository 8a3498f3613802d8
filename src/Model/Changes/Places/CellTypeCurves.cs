using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Model.Changes.Design;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// What each cell type's own samples say of its level at one place. A donor, and then a sample, takes the level as it
/// is or, rarely, jumps from it. It is one thread's workspace.
/// </summary>
internal sealed class CellTypeCurves(StudyDesign design)
{
    private readonly AngleCurve[] ofNode = new AngleCurve[design.Tree.Count];

    // By group, the likelihood of its samples, if it has several.
    private readonly AngleCurve[] ofDonor = new AngleCurve[design.Groups.Length];

    private AngleCurve[] ofSample = [];
    private ScaleProduct scale;
    private AngleCurve seenFromAbove;

    /// <summary>By group, those that the curves were made with.</summary>
    public float[] Rates { get; private set; } = [];

    /// <summary>The log of the scale that was taken out of the curves.</summary>
    public double LogScale { get; private set; }

    /// <summary>It sums to 1.</summary>
    public ref readonly AngleCurve this[int node] => ref ofNode[node];

    /// <param name="samples">The likelihood of each sample's level. It is kept, and must not change.</param>
    public void Load(AngleCurve[] samples, float[] groupRates)
    {
        ofSample = samples;
        Rates = groupRates;
        scale = new ScaleProduct();
        for (var node = 0; node < ofNode.Length; node++)
        {
            LoadCellType(ref ofNode[node], design.Replicates[node]);
        }

        LogScale = scale.Log;
    }

    /// <summary>The chance that a group within one cell type is shifted from it, and by how much it then is.</summary>
    /// <param name="level">The posterior of that cell type's level.</param>
    public (float Chance, float Shift) EffectOf(int group, in AngleCurve level)
    {
        var jumped = Rates[group] * CurveOf(group).Sum() / AngleCurve.Points;
        seenFromAbove.SetMixture(CurveOf(group), 1 - Rates[group], jumped);
        var chance = Math.Min(1, jumped * level.SumOfRatios(seenFromAbove));
        if (design.NestedDonor[design.Groups[group].Members[0]] is { } donor && donor != group)
        {
            // A sample that lies with its shifted donor has no effect of its own.
            chance *= 1 - EffectOf(donor, level).Chance;
        }

        return (chance, CurveOf(group).MeanLevel() - level.MeanLevel());
    }

    // A sample's curve is its group's if it has one to itself. That is not copied, as most of the time goes here.
    private ref readonly AngleCurve CurveOf(int group) =>
        ref design.Groups[group].Members is [var only] ? ref ofSample[only] : ref ofDonor[group];

    private void LoadCellType(ref AngleCurve product, int[] replicates)
    {
        product.Set(AngleCurve.Flat);
        for (var index = 0; index < replicates.Length; index++)
        {
            var sample = replicates[index];
            if (design.NestedDonor[sample] is not { } donor)
            {
                MultiplyBy(ref product, ofSample[sample], RateOf(sample));
            }
            else if (design.Groups[donor].Members[0] == sample)
            {
                LoadDonor(donor);
                MultiplyBy(ref product, ofDonor[donor], Rates[donor]);
            }

            // Two factors cannot underflow.
            if (index % 2 == 1 || index == replicates.Length - 1)
            {
                scale.Times(product.Normalise());
            }
        }
    }

    private void LoadDonor(int donor)
    {
        ref var product = ref ofDonor[donor];
        product.Set(AngleCurve.Flat);
        foreach (var sample in design.Groups[donor].Members)
        {
            MultiplyBy(ref product, ofSample[sample], RateOf(sample));
            scale.Times(product.Normalise());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float RateOf(int sample) => design.OwnGroup[sample] is { } group ? Rates[group] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyBy(ref AngleCurve product, in AngleCurve curve, float jumpChance) =>
        product.MultiplyByMixture(curve, 1 - jumpChance, jumpChance * curve.Sum() / AngleCurve.Points);
}
