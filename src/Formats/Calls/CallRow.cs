using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>
/// One sample's reads in one row. A sample without counts has its level, as written, in millionths in
/// <see cref="Methylated"/>.
/// </summary>
/// <param name="Key">Twice the position, plus one on the minus strand; the order in which calls are kept.</param>
public readonly record struct CallRow(uint Key, int Methylated, int Total)
{
    /// <summary>In the file's own numbering. A row known to be on the minus strand has been moved to its C.</summary>
    public int Position => (int)(Key >> 1);

    public bool IsMinus => (Key & 1) != 0;

    public static uint KeyOf(int position, bool isMinus) => ((uint)position << 1) | (isMinus ? 1u : 0);
}

/// <summary>Where a row of a table of probes or regions lies, in the numbering of the manifest or the table.</summary>
/// <param name="Probe">Null for a region.</param>
public readonly record struct RowPlace(int Chromosome, int Start, int End, string? Probe);

public interface ICallSink
{
    /// <summary>Comes before the calls of each probe or region.</summary>
    void BeginRow(RowPlace place)
    {
    }

    /// <summary>Takes the parts of a <see cref="CallRow"/>, which pass in registers as the struct would not.</summary>
    void Add(int sample, Chromosome chromosome, uint key, int methylated, int total);
}

/// <summary>What to do with the reads that are called 5-hydroxymethylcytosine.</summary>
public enum Hydroxymethyl
{
    /// <summary>The level is that of 5mC alone, as in modkit's own row for it.</summary>
    Unmethylated,

    /// <summary>The level is that of 5mC and 5hmC together, as bisulfite sequencing measures it.</summary>
    Methylated,

    /// <summary>The reads are left out of the depth.</summary>
    Excluded,
}
