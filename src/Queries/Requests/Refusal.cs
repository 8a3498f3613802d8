using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Queries.Requests;

/// <summary>The errors of a question, as opposed to those of a dataset.</summary>
public static class Refusal
{
    public static DatasetException Malformed(string message) => new(DatasetFault.Malformed, message);

    public static DatasetException Unknown(string message) => new(DatasetFault.Unknown, message);

    public static DatasetException Unknown(string kind, string name, IEnumerable<string> known) =>
        Unknown($"There is no {kind} {Wording.Quote(name)}. {Wording.Nearest(name, known)}".TrimEnd());

    public static DatasetException NotOneOf(string kind, string given, IEnumerable<string> choices) =>
        Malformed($"The {kind} must be one of {string.Join(", ", choices)}, not {Wording.Quote(given)}.");

    internal static DatasetException NoCountModel(string what) =>
        Unknown($"This dataset has no {what}, which come from the count model. "
            + "Build it from read counts, without --paper-only.");
}
