using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>Consecutive sites of one chromosome. Each table of sites has one file for it, with the same rows.</summary>
/// <param name="Number">Counted from 0 on each chromosome.</param>
/// <param name="Span">From its first C through its last G.</param>
public sealed record Shard(Chromosome Chromosome, int Number, int Sites, Interval Span)
{
    public string FileName => $"{Chromosome.Index:D5}-{Number:D5}.arrow";

    public static Shard Of(Chromosome chromosome, int number, ReadCounts counts)
    {
        var end = counts.Ends?.Max() ?? counts.End(counts.SiteCount - 1);
        return new Shard(chromosome, number, counts.SiteCount, new Interval(counts.Starts[0], end));
    }
}
