using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>A place that gains or loses methylation between an ancestor and its descendant.</summary>
/// <param name="Since">The ancestor: the branch's parent, unless the change is gradual.</param>
/// <param name="Branch">The descendant.</param>
/// <param name="Delta">The mean change of level between the two, beyond their genome-wide trend.</param>
public sealed record Change(Locus Locus, int Since, int Branch, int Sites, float Delta, double QValue)
{
    public const double SignificantQValue = 0.05;

    /// <summary>Another branch that would explain the reads about as well, if there is one.</summary>
    public int? Alternative { get; init; }

    public ChangeKind Kind { get; init; }

    public Caveats Caveats { get; init; }

    public bool IsGain => Delta > 0;

    public Contrast Contrast => new(Branch, IsGain);

    public string Direction => Contrast.Direction;

    public bool IsSignificant => QValue <= SignificantQValue;
}
