using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>
/// Consecutive sites of one chromosome. Each table of sites has a file for it, with the same rows. Small sequences
/// share a file, so that a draft assembly does not make hundreds of thousands.
/// </summary>
/// <param name="Number">Counted from 0 on each chromosome.</param>
/// <param name="Span">From its first C through its last G.</param>
public sealed record Shard(Chromosome Chromosome, int Number, int Sites, Interval Span)
{
    /// <summary>Where its sites begin in its file.</summary>
    internal int FirstRow { get; init; }

    internal FileOfSites File { get; init; }

    public string FileName => File.Name;

    /// <summary>That of a file which begins with this shard.</summary>
    public static string FileNameOf(Chromosome chromosome, int number) => $"{chromosome.Index:D5}-{number:D5}.arrow";
}

/// <summary>What the manifest says of a file, in any table of sites.</summary>
internal readonly record struct FileOfSites(string Name, int Sites, int FirstStart);
