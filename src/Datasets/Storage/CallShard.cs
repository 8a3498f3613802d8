using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Each sample's reads, as <see cref="ReadCounts"/> describes them.</summary>
public sealed class CallShard : ShardFile
{
    private readonly IReadOnlyList<Sample> samples;

    internal CallShard(ColumnFile file, Range rows, IReadOnlyList<Sample> samples)
        : base(file, rows) => this.samples = samples;

    /// <summary>Empty unless the sites are regions.</summary>
    public ReadOnlySpan<int> Ends =>
        samples[0].Unit == SiteUnit.Region ? Values<int>(KeyColumns + (2 * samples.Count)) : [];

    public static ShardRows Rows(Chromosome chromosome, ReadCounts counts)
    {
        var reads = counts.Samples.SelectMany((sample, index) => new[]
        {
            Column.Of($"{sample.Name}.methylated", counts.Methylated[index]),
            Column.Of($"{sample.Name}.total", counts.Total[index]),
        });
        return new(chromosome, counts.Starts, counts.Ends is { } ends ? [.. reads, Column.Of("end", ends)] : reads);
    }

    public ReadOnlySpan<int> Methylated(int sample) => Values<int>(KeyColumns + (2 * sample));

    public ReadOnlySpan<int> Total(int sample) => Values<int>(KeyColumns + (2 * sample) + 1);

    /// <summary>Copies rows out of the file; <c>..</c> takes all.</summary>
    public ReadCounts Read(Range rows) => new(
        samples,
        Starts[rows].ToArray(),
        [.. samples.Select((_, sample) => Methylated(sample)[rows].ToArray())],
        [.. samples.Select((_, sample) => Total(sample)[rows].ToArray())])
    {
        Ends = Ends.IsEmpty ? null : Ends[rows].ToArray(),
    };
}
