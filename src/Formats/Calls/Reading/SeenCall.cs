namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>A call of a file's first sample, with the row that it came from, to show to the user.</summary>
/// <param name="Row">In quotes.</param>
internal sealed record SeenCall(long Line, string Row, string Chromosome, CallRow Call)
{
    /// <summary>Null for a single CpG.</summary>
    public int? RegionEnd { get; init; }

    /// <summary>If there is one, a call that would look different if its counts were mixed up.</summary>
    public static SeenCall? MostTelling(IReadOnlyList<SeenCall> calls)
    {
        static bool IsTelling(CallRow call) => !call.IsMinus && call.Methylated > 1
            && call.Methylated != call.Total && 2 * call.Methylated != call.Total;

        return calls.FirstOrDefault(seen => IsTelling(seen.Call)) ?? (calls is [var first, ..] ? first : null);
    }

    /// <summary>With the position counted from 1, as in a browser.</summary>
    public string Meaning(CallLayout layout)
    {
        var position = layout.FirstBase is { } firstBase
            ? $"{Call.Position - firstBase + 1L}"
            : $"{Call.Position} or {Call.Position + 1L}";
        var end = RegionEnd is null ? "" : $" to {RegionEnd - layout.BasesPastEnd}";
        return $"{Chromosome}:{position}{end}, {Reads(layout)}";
    }

    public string Reads(CallLayout layout)
    {
        var sample = layout.Samples[0];
        if (sample.HasCounts)
        {
            var methylated = sample.Request.IsInverted ? Call.Total - Call.Methylated : Call.Methylated;
            return $"{methylated} of {Call.Total} reads methylated";
        }

        var level = (double)Call.Methylated / Call.Total;
        if (layout.Unit == LevelUnit.MValue)
        {
            return $"an M-value of {level:0.###}{(sample.Request.IsInverted ? ", inverted" : "")}";
        }

        if (layout.Unit == LevelUnit.Unknown && level <= 1)
        {
            return $"a level of {level:0.###}{(sample.Request.IsInverted ? ", inverted" : "")}";
        }

        var percent = layout.Unit == LevelUnit.Fraction ? 100 * level : level;
        return $"{(sample.Request.IsInverted ? 100 - percent : percent):0.#}% methylated";
    }
}
