namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>What can be wrong with a sample, in the order in which tables list it.</summary>
public enum SampleFault
{
    Swapped,
    Mixed,
    Inverted,
    Conversion,
    Duplicate,
    Disjoint,
    Noisy,
}

public static class SampleFaults
{
    /// <summary>As tables and messages spell it.</summary>
    public static string Word(this SampleFault flag) => flag.ToString().ToLowerInvariant();
}

/// <summary>One flag on one sample.</summary>
/// <param name="Sample">Its place in the study's list.</param>
/// <param name="Evidence">What was seen, as a sentence that goes on from the sample's name.</param>
public sealed record Finding(int Sample, SampleFault Flag, string Evidence)
{
    /// <summary>The cell type that the sample is, is mixed with, or is a copy of.</summary>
    public string? LooksLike { get; init; }

    /// <summary>How much of a mixed sample is the other cell type.</summary>
    public double? Share { get; init; }

    public string Advice() => Flag switch
    {
        SampleFault.Swapped => "Check the tube's label and its row in the sheet, then correct the row or remove it.",
        SampleFault.Mixed => "Check the purity of the sort. If it is poor, remove the sample from the sheet.",
        SampleFault.Inverted => "If its file holds the unmethylated share, as TAPS gives, add inverted to its format.",
        SampleFault.Conversion => "Check its spike-in, non-CpG sites or control probes. If they failed, remove it.",
        SampleFault.Duplicate => "Keep one of the two in the sheet: a copy makes replicates seem to agree.",
        SampleFault.Disjoint => "Check that it was aligned to the same assembly, and holds CpGs.",
        _ => "Check that PCR duplicates were removed. If they were, consider removing the sample.",
    };
}
