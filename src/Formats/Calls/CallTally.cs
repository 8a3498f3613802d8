namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>Why a row is not used.</summary>
public enum DropReason
{
    NoReads,
    NotCpgContext,
    AfterG,
    Miscall,
    Mutated,
    OtherModification,
    Haplotype,
    UnknownSequence,
    Repeated,
    NotInReference,
    NotOnCpg,
    BelowMinimumDepth,
    NoValue,
    FailedDetection,
    ChProbe,
    GenotypeProbe,
    ControlProbe,
    MultipleProbe,
    NotInManifest,
    Unplaced,
}

/// <summary>What became of a file's rows while it was read. A row counts once for each sample taken from it.</summary>
/// <param name="Dropped">By <see cref="DropReason"/>.</param>
/// <param name="LevelsArePercent">For a file with samples that have no counts.</param>
public sealed record CallTally(long Read, long[] Dropped, bool LevelsArePercent)
{
    /// <summary>The rows that span more bases than the others do. They are read at their start.</summary>
    public long OddEnds { get; init; }

    /// <summary>Whether the values of some sample without counts are spread as read depths are.</summary>
    public bool LooksLikeDepths { get; init; }

    /// <summary>Whether markers that the file calls unmethylated were read as methylated.</summary>
    public bool LooksInverted { get; init; }

    /// <summary>Whether the file should be read with <see cref="CallLayout.DropsMiscalls"/>.</summary>
    public bool HasManyMiscalls { get; init; }

    /// <summary>The first modification met that is not 5mC, in words; else null.</summary>
    public string? OtherModification { get; init; }

    /// <summary>Whether an array's values are log2 ratios of methylated to unmethylated, and no levels yet.</summary>
    public bool AreMValues { get; init; }

    /// <summary>The values that were averaged with that of another row of the same CpG or region.</summary>
    public long Averaged { get; init; }

    /// <summary>What the reader leaves to tell the user, each as the end of a sentence.</summary>
    public IReadOnlyList<string>? Notes { get; init; }

    internal static long[] NoDrops() => new long[Enum.GetValues<DropReason>().Length];
}
