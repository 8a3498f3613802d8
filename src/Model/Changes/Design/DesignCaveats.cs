using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Changes.Design;

/// <summary>What the sheet alone shows that a branch's changes cannot be told from.</summary>
public sealed class DesignCaveats
{
    private readonly LineageTree tree;
    private readonly Caveats[] onAutosomes;
    private readonly Caveats[] onSexChromosomes;

    public DesignCaveats(LineageTree tree, IReadOnlyList<Sample> samples)
    {
        this.tree = tree;
        onAutosomes = new Caveats[tree.Count];
        onSexChromosomes = new Caveats[tree.Count];
        foreach (var split in BranchSplit.Of(tree, samples))
        {
            Sample[] below = [.. split.Below.Select(sample => samples[sample])];
            Sample[] above = [.. samples.Where((_, sample) => !split.Below.Contains(sample))];
            var everywhere = Everywhere(below, above);
            onAutosomes[split.Branch] = everywhere;
            onSexChromosomes[split.Branch] = MayDifferInSex(below, above) ? everywhere | Caveats.Sex : everywhere;
        }
    }

    public Caveats Of(int branch, bool isOnSexChromosome) =>
        isOnSexChromosome ? onSexChromosomes[branch] : onAutosomes[branch];

    internal BranchChange Mark(BranchChange change, bool isOnSexChromosome) =>
        change.WithCaveatsOfPath(tree, isOnSexChromosome ? onSexChromosomes : onAutosomes);

    private static Caveats Everywhere(Sample[] below, Sample[] above)
    {
        var caveats = Caveats.None;
        if (IsOneDonor(below) || IsOneDonor(above))
        {
            caveats |= Caveats.Unreplicated;
        }

        if (NeverMeet(below, above, sample => sample.Sex == Sex.Unknown ? null : sample.Sex.ToString()))
        {
            caveats |= Caveats.Sex;
        }

        // Where every library is a batch of its own, replicates differ in batch too, and so show what a batch does.
        var sharesBatches = below.Concat(above).CountBy(sample => sample.Batch ?? "").Any(batch => batch.Value > 1);
        if (sharesBatches && NeverMeet(below, above, sample => sample.Batch))
        {
            caveats |= Caveats.Batch;
        }

        if (NeverMeet(below, above, sample => Platform.Of(sample).ToString()))
        {
            caveats |= Caveats.Batch;
        }

        return caveats;
    }

    private static bool IsOneDonor(Sample[] side) =>
        side.Length == 1 || side.All(sample => sample.Donor is not null && sample.Donor == side[0].Donor);

    // Both sides have labels, and none of them is on both.
    private static bool NeverMeet(Sample[] below, Sample[] above, Func<Sample, string?> labelOf)
    {
        var labelsBelow = below.Select(labelOf).OfType<string>().ToHashSet();
        var labelsAbove = above.Select(labelOf).OfType<string>().ToHashSet();
        return labelsBelow.Count > 0 && labelsAbove.Count > 0 && !labelsBelow.Overlaps(labelsAbove);
    }

    // Unknown sexes do no harm where one side's donors are all on the other side too: each is compared with itself.
    private static bool MayDifferInSex(Sample[] below, Sample[] above) =>
        below.Concat(above).Any(sample => sample.Sex == Sex.Unknown)
        && !DonorsRecur(below, above)
        && !DonorsRecur(above, below);

    private static bool DonorsRecur(Sample[] side, Sample[] otherSide) =>
        side.All(sample => sample.Donor is not null && otherSide.Any(other => other.Donor == sample.Donor));
}
