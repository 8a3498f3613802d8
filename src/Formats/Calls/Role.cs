namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>What a column of a call file holds.</summary>
internal enum Role
{
    // Not read. The last two only help to tell formats apart.
    Any,
    Number,
    Word,

    // Where the row lies.
    Chrom,
    Start,
    End,
    Strand,

    // Whether the row is about 5mC at a CpG. BED's name may be a context, a modification or neither.
    Context,
    Modification,
    Name,
    Haplotype,
    Genotype,

    // One sample's reads. A ratio is "M/N", and a level is a percentage or a fraction.
    Methylated,
    Unmethylated,
    Total,
    Ratio,
    Percent,
    Fraction,
    Level,

    /// <summary>Reads with another modification than the row's, which is 5hmC in a row for 5mC.</summary>
    OtherModified,

    /// <summary>BSMAP's total without the reads of a T allele; it has decimals.</summary>
    EffectiveTotal,

    /// <summary>modbam2bed's score: how many in a thousand of the total have a call.</summary>
    CalledShare,

    /// <summary>modkit's reads with another base.</summary>
    Mismatched,

    /// <summary>modkit's reads with the C but no call, as where the G does not follow.</summary>
    Uncalled,

    /// <summary>nanopolish's number of CpGs that share the row's calls.</summary>
    GroupSize,

    /// <summary>The sequence in which those CpGs lie.</summary>
    GroupSequence,
}

internal enum LevelUnit
{
    Unknown,
    Fraction,
    Percent,
    MValue,
}

internal static class Roles
{
    public static bool IsCount(this Role role) => role is Role.Methylated or Role.Unmethylated or Role.Total;

    public static bool IsLevel(this Role role) => role is Role.Percent or Role.Fraction or Role.Level;

    public static bool IsOfSample(this Role role) => role.IsCount() || role.IsLevel() || role == Role.Ratio;

    public static LevelUnit Unit(this Role role) => role switch
    {
        Role.Percent => LevelUnit.Percent,
        Role.Fraction => LevelUnit.Fraction,
        _ => LevelUnit.Unknown,
    };
}
