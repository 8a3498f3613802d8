using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Noise;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>
/// The study as it would be if nothing changed on any branch. Reads are drawn anew from each site's pooled level, and
/// the study's own effects stay where they were found, but are dealt to other donors and batches. So the null has the
/// same variants and the same noisy places, and shows how often they line up with a branch by chance.
/// </summary>
internal sealed class NullStudy
{
    private readonly StudyDesign design;
    private readonly NullReads reads;

    public NullStudy(StudyDesign design, StudyNoise noise, float? levelFreedom)
    {
        this.design = design;

        // A lone sample's outliers look like changes on its branch and cannot be counted, so they are assumed.
        int SideSize(BranchSplit split, int sample) =>
            split.Below.Contains(sample) ? split.Below.Length : design.Samples.Count - split.Below.Length;

        bool StandsAlone(int sample) => design.Splits.Any(split => SideSize(split, sample) == 1);

        reads = new NullReads(noise, Arrays.Of(design.Samples.Count, StandsAlone), levelFreedom);
    }

    /// <param name="sparesMimics">
    /// Leaves out effects that would be just what a change with a caveat claims to be.
    /// </param>
    public ReadCounts Draw(SampledStretch stretch, bool sparesMimics, int seed)
    {
        var random = Mixer.RandomFor(seed, 0);
        var dealtTo = Deal(random);
        List<GroupEffect> real = [.. stretch.Effects.Where(effect => random.Chance(effect.Chance))];
        var unshifted = WithoutEffects(stretch.Pooled, real);
        var unshiftedBins = Array.ConvertAll(unshifted, level => LevelGrid.BinOf(level));
        var bins = Arrays.Of(design.Samples.Count, _ => unshiftedBins.ToArray());
        foreach (var effect in real)
        {
            var group = dealtTo[effect.Group];
            if (!sparesMimics || design.MimickedBranch[group] is null)
            {
                Plant(effect with { Group = group }, unshifted, bins);
            }
        }

        return reads.Draw(stretch.Reads, bins, seed);
    }

    // Donors swap with donors, batches with batches, and samples with samples.
    private int[] Deal(Random random)
    {
        var dealtTo = new int[design.Groups.Length];
        foreach (var ofKind in design.GroupsByKind)
        {
            int[] shuffled = [.. ofKind];
            random.Shuffle(shuffled);
            foreach (var (group, other) in ofKind.Zip(shuffled))
            {
                dealtTo[group] = other;
            }
        }

        return dealtTo;
    }

    private float[] WithoutEffects(float[] pooled, List<GroupEffect> effects)
    {
        float[] levels = [.. pooled];
        foreach (var effect in effects)
        {
            var share = (float)design.Groups[effect.Group].Members.Length / design.Samples.Count;
            for (var site = effect.Run.First; site < effect.Run.End; site++)
            {
                levels[site] -= share * effect.Shift;
            }
        }

        return levels;
    }

    private void Plant(GroupEffect effect, float[] unshifted, int[][] bins)
    {
        for (var site = effect.Run.First; site < effect.Run.End; site++)
        {
            var bin = LevelGrid.BinOf(unshifted[site] + effect.Shift);
            foreach (var sample in design.Groups[effect.Group].Members)
            {
                bins[sample][site] = bin;
            }
        }
    }
}
