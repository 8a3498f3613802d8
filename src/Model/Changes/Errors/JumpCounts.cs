using System.Numerics.Tensors;
using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Places;
using PhyloEpi.Tracks.Model.Changes.Scan;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>The expected numbers of sites at which each thing happens, in some stretches.</summary>
/// <param name="Branches">By branch, its changes at ordinary places.</param>
/// <param name="Groups">By group, its effects at places that are not polymorphic.</param>
/// <param name="Places">By <see cref="PlaceKind"/>. Ordinary places are not counted.</param>
internal sealed record JumpCounts(double[] Branches, double[] Groups, double[] Places)
{
    public JumpCounts(StudyDesign design)
        : this(new double[design.Tree.Count], new double[design.Groups.Length], new double[PlaceKinds])
    {
    }

    public static int PlaceKinds { get; } = Enum.GetValues<PlaceKind>().Length;

    public static JumpCounts Sum(StudyDesign design, IEnumerable<JumpCounts> parts)
    {
        var sum = new JumpCounts(design);
        foreach (var part in parts)
        {
            TensorPrimitives.Add(sum.Branches, part.Branches, sum.Branches);
            TensorPrimitives.Add(sum.Groups, part.Groups, sum.Groups);
            TensorPrimitives.Add(sum.Places, part.Places, sum.Places);
        }

        return sum;
    }
}

/// <summary>A place where a donor, a batch, a sex or a sample seems shifted from its cell types.</summary>
/// <param name="Shift">The change of level.</param>
/// <param name="Chance">That the shift is real.</param>
internal readonly record struct GroupEffect(int Group, Run Run, float Shift, float Chance);

/// <summary>Part of the sample from which a study's noise is learnt, and what was found in it.</summary>
/// <param name="Pooled">By site, the mean level of all samples.</param>
/// <param name="AtSites">What happens at one or two sites.</param>
/// <param name="AtRegions">What happens at longer runs.</param>
internal sealed record SampledStretch(
    ReadCounts Reads, float[] Pooled, List<GroupEffect> Effects, JumpCounts AtSites, JumpCounts AtRegions);
