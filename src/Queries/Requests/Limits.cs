namespace PhyloEpi.Tracks.Queries.Requests;

/// <summary>The most that one request may ask for. The contract and docs/api.md state them.</summary>
public static class Limits
{
    public const int Intervals = 100_000;
    internal const int PageSize = 10_000;
    internal const int PageBytes = 1 << 20;
    internal const int Bins = 10_000;
    internal const int Matches = 1_000;

    /// <summary>A count from a request, where 0 means that none was given.</summary>
    internal static int Count(string name, int given, int usual, int most) =>
        given == 0 ? usual : Within(name, given, 1, most);

    internal static T Within<T>(string name, T given, T least, T most)
        where T : System.Numerics.INumber<T> => given >= least && given <= most
            ? given
            : throw Refusal.Malformed($"{name} must be from {least} to {most}, not {given}.");
}
