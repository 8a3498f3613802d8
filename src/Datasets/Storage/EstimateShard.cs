using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The count model's numbers for one cell type at one site.</summary>
public enum Estimate
{
    Level,

    /// <summary>The ends of the level's 95% interval.</summary>
    Lower,
    Upper,

    /// <summary>The chance that an assay of the site at its usual depth reads each state.</summary>
    ChanceU,
    ChanceP,
    ChanceM,
}

/// <summary>What the count model says of each site.</summary>
public sealed class EstimateShard : ShardFile
{
    private static readonly string[] Suffixes = ["estimate", "lower", "upper", "p_u", "p_p", "p_m"];

    internal EstimateShard(ColumnFile file, Range rows)
        : base(file, rows)
    {
    }

    /// <summary>The probability of a real change somewhere on the tree.</summary>
    public ReadOnlySpan<float> ChangeProbabilities => Values<float>(KeyColumns);

    public static string ColumnName(string cellType, Estimate estimate) => $"{cellType}.{Suffixes[(int)estimate]}";

    /// <summary>Rounds the values in place.</summary>
    /// <param name="values">Gives a node's column.</param>
    public static ShardRows Rows(
        Chromosome chromosome, LineageTree tree, int[] starts, float[] changeProbabilities,
        Func<int, Estimate, float[]> values) =>
        new(chromosome, starts,
        [
            Column.Of("p_change", Rounding.Estimates(changeProbabilities)),
            .. from node in Enumerable.Range(0, tree.Count)
               from estimate in Enum.GetValues<Estimate>()
               let rounded = Rounding.Estimates(values(node, estimate))
               let column = Column.Of(ColumnName(tree.Names[node], estimate), rounded)
               select estimate == Estimate.Level ? column : column.InLargeBlocks(),
        ]);

    public ReadOnlySpan<float> Values(int node, Estimate estimate) =>
        Values<float>(KeyColumns + 1 + (node * Suffixes.Length) + (int)estimate);
}
