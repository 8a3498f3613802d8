namespace PhyloEpi.Tracks.Model;

/// <summary>One replicate of a cell type.</summary>
/// <param name="Name">Unique within the study.</param>
/// <param name="Node">The cell type's number in the <see cref="Lineage.LineageTree"/>.</param>
/// <param name="HasCounts">False if the file gave only levels; see <see cref="ReadCounts.LevelScale"/>.</param>
public sealed record Sample(string Name, int Node, bool HasCounts = true)
{
    /// <summary>Null if the sheet does not say; the sample is then taken for an individual of its own.</summary>
    public string? Donor { get; init; }

    public Sex Sex { get; init; }

    /// <summary>Null if the sheet does not say.</summary>
    public string? Batch { get; init; }

    /// <summary>What a row of the sample's file is. A region's counts are sums, and not independent trials.</summary>
    public SiteUnit Unit { get; init; }
}

public enum SiteUnit
{
    Cpg,
    Probe,
    Region,
}

public enum Sex
{
    Unknown,
    Female,
    Male,
}

/// <summary>
/// The reads of consecutive sites on one chromosome, both strands added, by sample and then by site.
/// A total of 0 means that the sample does not cover the site.
/// </summary>
/// <param name="Starts">The 0-based position of each site's C, ascending. Only regions may share one.</param>
public sealed record ReadCounts(IReadOnlyList<Sample> Samples, int[] Starts, int[][] Methylated, int[][] Total)
{
    /// <summary>A sample without counts stores each level as a fraction of this total.</summary>
    public const int LevelScale = 1_000_000;

    /// <summary>Where each site ends, exclusive. Null if every site is one CpG. Regions may overlap.</summary>
    public int[]? Ends { get; init; }

    public int SiteCount => Starts.Length;

    public int End(int site) => Ends?[site] ?? Starts[site] + 2;

    /// <summary>Sites that have no reads yet.</summary>
    public static ReadCounts Empty(IReadOnlyList<Sample> samples, int[] starts)
    {
        int[][] Columns() => Arrays.Zeros<int>(samples.Count, starts.Length);
        return new ReadCounts(samples, starts, Columns(), Columns());
    }

    /// <summary>A cell type's level at each site: the mean over the replicates that cover it, else NaN.</summary>
    public void Levels(int node, Span<double> levels)
    {
        int[] replicates = [.. Enumerable.Range(0, Samples.Count).Where(sample => Samples[sample].Node == node)];
        for (var site = 0; site < Starts.Length; site++)
        {
            var sum = 0.0;
            var covered = 0;
            foreach (var sample in replicates)
            {
                var total = Total[sample][site];
                sum += (double)Methylated[sample][site] / Math.Max(total, 1);
                covered += total > 0 ? 1 : 0;
            }

            levels[site] = sum / covered;
        }
    }
}
