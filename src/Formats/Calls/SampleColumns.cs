using PhyloEpi.Tracks.Formats.Sheets;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>A sample that the sheet asks of a file.</summary>
/// <param name="Column">Its name or number in a file that holds several; else empty.</param>
public sealed record SampleRequest(string CellType, string Column)
{
    public SampleOrigin Origin { get; init; } = new();

    /// <summary>Whether the file's values are the unmethylated share, as from TAPS called like bisulfite.</summary>
    public bool IsInverted { get; init; }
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

    internal int Ratio { get; init; } = -1;
}
