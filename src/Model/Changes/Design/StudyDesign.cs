using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;
using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Changes.Design;

/// <summary>How the samples' donors, batches and sexes lie on the tree. Groups are known by their numbers.</summary>
internal sealed class StudyDesign
{
    public StudyDesign(LineageTree tree, IReadOnlyList<Sample> samples)
    {
        Tree = tree;
        Samples = samples;
        Splits = BranchSplit.Of(tree, samples);
        Groups = SampleGroup.AllOf(samples);

        var byNode = Enumerable.Range(0, samples.Count).ToLookup(sample => samples[sample].Node);
        Replicates = Arrays.Of(tree.Count, node => byNode[node].ToArray());

        var branches = Splits.ToDictionary(split => DivisionOf(split.Below), split => (int?)split.Branch);
        MimickedBranch = Array.ConvertAll(Groups, group => branches.GetValueOrDefault(DivisionOf(group.Members)));
        MimickedBranches = MimickedBranch.OfType<int>().ToHashSet();

        var sexes = DivisionOf(Enumerable.Range(0, samples.Count).Where(sample => samples[sample].Sex == Sex.Female));
        FollowsSex = Array.ConvertAll(
            Groups, group => group.Kind == GroupKind.Sex || DivisionOf(group.Members) == sexes);

        OwnGroup = new int?[samples.Count];
        NestedDonor = new int?[samples.Count];
        Spanning = [.. Enumerable.Range(0, Groups.Length).Where(group => !TryNest(group))];
    }

    public LineageTree Tree { get; }

    public IReadOnlyList<Sample> Samples { get; }

    /// <summary>The branches that can be tested.</summary>
    public BranchSplit[] Splits { get; }

    public SampleGroup[] Groups { get; }

    /// <summary>The samples of each node.</summary>
    public int[][] Replicates { get; }

    /// <summary>
    /// By group, the branch that divides the samples just as it does. No reads can tell those two apart.
    /// </summary>
    public int?[] MimickedBranch { get; }

    /// <summary>Those that any group mimics.</summary>
    public IReadOnlySet<int> MimickedBranches { get; }

    /// <summary>By group, whether it divides the samples by sex.</summary>
    public bool[] FollowsSex { get; }

    /// <summary>By sample, the group that holds it alone.</summary>
    public int?[] OwnGroup { get; }

    /// <summary>
    /// By sample, its donor's group, if that is several replicates of one cell type and nothing else.
    /// </summary>
    public int?[] NestedDonor { get; }

    /// <summary>The groups that are neither of those two, and so do not fit into the tree.</summary>
    public int[] Spanning { get; }

    /// <summary>The groups of <see cref="MimickedBranch"/>, each with its branch.</summary>
    public IEnumerable<(int Group, int Branch)> Mimics =>
        Enumerable.Range(0, Groups.Length)
            .Where(group => MimickedBranch[group] is not null)
            .Select(group => (group, MimickedBranch[group]!.Value));

    public IEnumerable<int[]> GroupsByKind =>
        Enumerable.Range(0, Groups.Length).GroupBy(group => Groups[group].Kind).Select(Enumerable.ToArray);

    /// <summary>Whether any sample has something other than reads of single CpGs.</summary>
    public bool HasLevels => Samples.Any(sample => !Platform.Of(sample).IsReads);

    public int DonorCount => Groups.Count(group => group.Kind == GroupKind.Donor);

    private string DivisionOf(IEnumerable<int> members) => SampleGroup.DivisionOf(members, Samples.Count);

    private bool TryNest(int group)
    {
        var members = Groups[group].Members;
        if (members is [var only])
        {
            OwnGroup[only] = group;
            return true;
        }

        var isOneCellType = members.All(sample => Samples[sample].Node == Samples[members[0]].Node);
        if (Groups[group].Kind != GroupKind.Donor || !isOneCellType)
        {
            return false;
        }

        Array.ForEach(members, sample => NestedDonor[sample] = group);
        return true;
    }
}
