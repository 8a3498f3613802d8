namespace PhyloEpi.Tracks.Model.Noise.Platforms;

/// <summary>How a sample was measured, as far as its file shows. Each has its own noise and its own biases.</summary>
public readonly record struct Platform(SiteUnit Unit, bool HasCounts)
{
    /// <summary>Reads of single CpGs, whose depth says how precise they are. All else is taken as a level.</summary>
    public bool IsReads => HasCounts && Unit == SiteUnit.Cpg;

    public static Platform Of(Sample sample) => new(sample.Unit, sample.HasCounts);

    /// <summary>The samples with levels whose platform has no two of one cell type.</summary>
    public static IEnumerable<Sample> WithoutReplicates(IEnumerable<Sample> samples) =>
        samples.GroupBy(Of)
            .Where(members => !members.Key.IsReads && members.CountBy(sample => sample.Node).All(of => of.Value == 1))
            .SelectMany(members => members);
}
