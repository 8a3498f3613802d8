using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Queries.Requests;

/// <summary>A request's branches and direction. Where it names none, all pass.</summary>
internal sealed class ContrastFilter(LineageTree tree, IReadOnlyList<string> branchNames, string direction)
{
    private readonly HashSet<int> branches = [.. Choices.Branches(tree, branchNames)];
    private readonly bool? isGain =
        direction == "" ? null : Choices.OneOf("direction", direction, ["gain", "loss"]) == 0;

    public bool Admits(Contrast contrast) =>
        branches.Contains(contrast.Branch) && (isGain is null || isGain == contrast.IsGain);
}
