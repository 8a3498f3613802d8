using PhyloEpi.Tracks.Formats.Sheets;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls;

internal enum LevelUnit
{
    Unknown,
    Fraction,
    Percent,
}

/// <summary>A sample that the sheet asks of a file.</summary>
/// <param name="Column">Its name or number in a file that holds several; else empty.</param>
public sealed record SampleRequest(string CellType, string Column)
{
    public SampleOrigin Origin { get; init; } = new();
}

/// <summary>One sample of a file, and the columns that hold it. A column that it lacks is -1.</summary>
/// <param name="Label">Tells it from the file's other samples; empty if the file holds one.</param>
public sealed record SampleColumns(SampleRequest Request, string Label)
{
    public string CellType => Request.CellType;

    public bool HasCounts => Methylated >= 0 || Total >= 0 || Ratio >= 0;

    internal int Level { get; init; } = -1;

    internal int Methylated { get; init; } = -1;

    internal int Unmethylated { get; init; } = -1;

    internal int Total { get; init; } = -1;

    /// <summary>Both counts in one column, as M/N.</summary>
    internal int Ratio { get; init; } = -1;
}

/// <summary>How a call file is read, as far as its start and the sample sheet tell. A column that it lacks is -1.</summary>
/// <param name="FirstBase">The number that the file gives to a chromosome's first base; null if that is still open.</param>
/// <param name="BaseReason">Why <paramref name="FirstBase"/> is believed, as the end of a sentence.</param>
public sealed record CallLayout(string Format, IReadOnlyList<SampleColumns> Samples, int? FirstBase, string BaseReason)
{
    /// <summary>Whether the sheet fixed the first base, so that evidence against it is an error.</summary>
    public bool IsBaseStated { get; init; }

    /// <summary>Whether every call's position is that of a CpG's C. If not, it may be that of the C or of the G.</summary>
    public bool IsOnC { get; init; }

    /// <summary>Whether a row on the minus strand has the position of its G, and so is moved back by one.</summary>
    public bool MinusIsOnG { get; init; }

    public bool HasStrand => Strand >= 0;

    public bool HasContext => Context >= 0;

    public bool HasHydroxymethyl => OtherModified >= 0;

    /// <summary>Whether Bismark could have written this after merging strands, which is the only 1-based format of width 1.</summary>
    public bool MayBeBismarkMerged { get; init; }

    /// <summary>End minus start in every row; null if there is no end.</summary>
    public int? Width { get; init; }

    /// <summary>Null for a bigWig.</summary>
    internal TextHead? Head { get; init; }

    internal LevelUnit Unit { get; init; }

    internal bool IsUnitStated { get; init; }

    /// <summary>Whether the sheet named the format, which then stands even where levels and counts disagree.</summary>
    public bool IsNamed { get; init; }

    internal int ColumnCount { get; init; }

    internal int Chromosome { get; init; }

    internal int Start { get; init; }

    internal int End { get; init; } = -1;

    internal int Strand { get; init; } = -1;

    internal int Context { get; init; } = -1;

    internal int Modification { get; init; } = -1;

    internal int OtherModified { get; init; } = -1;

    internal int Haplotype { get; init; } = -1;
}
