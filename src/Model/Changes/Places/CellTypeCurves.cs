using PhyloEpi.Tracks.Model.Changes.Design;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>
/// What each cell type's own samples say of its level at one place. A donor, and then a sample, takes the level as it
/// is or, rarely, jumps from it. It is one thread's workspace.
/// </summary>
internal sealed class CellTypeCurves(StudyDesign design)
{
    private readonly AngleCurve[] ofNode = new AngleCurve[design.Tree.Count];

    // By group, the likelihood of its samples.
    private readonly AngleCurve[] ofGroup = new AngleCurve[design.Groups.Length];

    private ScaleProduct scale;
    private AngleCurve seenFromAbove;

    /// <summary>By group, those that the curves were made with.</summary>
    public float[] Rates { get; private set; } = [];

    /// <summary>The log of the scale that was taken out of the curves.</summary>
    public double LogScale { get; private set; }

    /// <summary>It sums to 1.</summary>
    public ref readonly AngleCurve this[int node] => ref ofNode[node];

    /// <param name="samples">The likelihood of each sample's level.</param>
    public void Load(AngleCurve[] samples, float[] groupRates)
    {
        Rates = groupRates;
        scale = new ScaleProduct();
        for (var node = 0; node < ofNode.Length; node++)
        {
            ofNode[node].Set(AngleCurve.Flat);
            foreach (var sample in design.Replicates[node])
            {
                if (design.NestedDonor[sample] is not { } donor)
                {
                    MultiplyBySample(ref ofNode[node], sample, samples);
                }
                else if (design.Groups[donor].Members[0] == sample)
                {
                    MultiplyByDonor(ref ofNode[node], donor, samples);
                }
            }
        }

        LogScale = scale.Log;
    }

    /// <summary>The chance that a group within one cell type is shifted from it, and by how much it then is.</summary>
    /// <param name="level">The posterior of that cell type's level.</param>
    public (float Chance, float Shift) EffectOf(int group, in AngleCurve level)
    {
        var jumped = Rates[group] * ofGroup[group].Sum() / AngleCurve.Points;
        seenFromAbove.SetMixture(ofGroup[group], 1 - Rates[group], jumped);
        var chance = Math.Min(1, jumped * level.SumOfRatios(seenFromAbove));
        if (design.NestedDonor[design.Groups[group].Members[0]] is { } donor && donor != group)
        {
            // A sample that lies with its shifted donor has no effect of its own.
            chance *= 1 - EffectOf(donor, level).Chance;
        }

        return (chance, ofGroup[group].MeanLevel() - level.MeanLevel());
    }

    private void MultiplyByDonor(ref AngleCurve product, int donor, AngleCurve[] samples)
    {
        ofGroup[donor].Set(AngleCurve.Flat);
        foreach (var sample in design.Groups[donor].Members)
        {
            MultiplyBySample(ref ofGroup[donor], sample, samples);
        }

        MultiplyByGroup(ref product, donor);
    }

    private void MultiplyBySample(ref AngleCurve product, int sample, AngleCurve[] samples)
    {
        if (design.OwnGroup[sample] is { } group)
        {
            ofGroup[group].Set(samples[sample]);
            MultiplyByGroup(ref product, group);
        }
        else
        {
            scale.Times(product.SetProduct(product, samples[sample]));
        }
    }

    private void MultiplyByGroup(ref AngleCurve product, int group)
    {
        var jumped = Rates[group] * ofGroup[group].Sum() / AngleCurve.Points;
        seenFromAbove.SetMixture(ofGroup[group], 1 - Rates[group], jumped);
        scale.Times(product.SetProduct(product, seenFromAbove));
    }
}
