using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Simulation.Designs;

/// <summary>Who gave the samples, and what besides the lineage makes them differ.</summary>
public enum Cohort
{
    /// <summary>Every donor gives every cell type.</summary>
    Crossed,

    /// <summary>Each sample has a donor of its own.</summary>
    OwnDonors,

    /// <summary>The same, but each variant is carried by many donors.</summary>
    SharedVariants,

    /// <summary>One donor gives all replicates of one cell type.</summary>
    DonorPerCellType,

    /// <summary>The same, with common C>T variants at single CpGs instead of regional effects.</summary>
    CpgVariants,

    /// <summary>One clade's cell types come from other donors than the rest.</summary>
    CladeDonors,

    /// <summary>The same, and those donors are female and the others male.</summary>
    CladeSex,

    /// <summary>Every donor gives every cell type, but one clade is sequenced in a batch of its own.</summary>
    CladeBatch,

    /// <summary>No donor differs, but one library has few molecules, each read many times.</summary>
    Duplicates,

    /// <summary>No donor differs, but one cell type has lost a share of its methylation everywhere.</summary>
    GlobalLoss,
}

public enum ChangeShape
{
    Region,
    TwoBranches,
    OneCpg,
    TwoCpgs,
    Gradual,
    Block,
}

/// <summary>A simulated study in which every cell type has the same levels, but for the planted changes.</summary>
/// <param name="ChangeSize">The whole shift of level in a planted change.</param>
/// <param name="Depth">The mean number of reads of a sample at a site.</param>
public sealed record StudyPlan(
    LineageTree Tree,
    Cohort Cohort,
    ChangeShape Shape = ChangeShape.Region,
    double ChangeSize = 0.4,
    int Replicates = 2,
    int Depth = 30,
    int Seed = 1)
{
    /// <summary>
    /// The branch that donors, sex or batch may go with: the last with a choice of fates, as CLP in blood.
    /// </summary>
    public int Clade { get; } = Tree.Branches.LastOrDefault(branch => Tree.Children(branch).Length > 1, Tree.Count - 1);

    /// <summary>
    /// The cell type that has the poor library or the global loss: one that has descendants, if any has.
    /// </summary>
    public int OddCellType => Tree.Branches.LastOrDefault(branch => Tree.Children(branch).Length == 1, Clade);

    public Sample[] Samples() =>
    [
        .. from node in Enumerable.Range(0, Tree.Count)
           from replicate in Enumerable.Range(1, Replicates)
           select SampleOf(node, replicate),
    ];

    private Sample SampleOf(int node, int replicate)
    {
        var isInClade = Tree.IsBelow(node, Clade);
        var donor = Cohort switch
        {
            Cohort.Crossed or Cohort.CladeBatch => replicate,
            Cohort.DonorPerCellType or Cohort.CpgVariants => node + 1,
            Cohort.CladeDonors or Cohort.CladeSex => isInClade ? Replicates + replicate : replicate,
            _ => node * Replicates + replicate,
        };
        var batch = Cohort == Cohort.CladeBatch && isInClade ? 2 : 1;
        return new Sample($"{Tree.Names[node]}_{replicate}", node)
        {
            Donor = $"donor{donor}",
            Sex = Cohort == Cohort.CladeSex && isInClade ? Sex.Female : Sex.Male,
            Batch = $"batch{batch}",
        };
    }
}
