using System.CommandLine;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>The options of <c>query</c>, which make up one request of the contract.</summary>
internal sealed class QueryArguments
{
    private readonly Option<ResultTable> table = Choice("--table", "What to print.", ResultTable.All, one => one.Name);
    private readonly Option<string?> intervals =
        Options.File("--intervals", "A BED file of places, instead of REGION.");
    private readonly QueryFilter[] filters = QueryFilter.All();

    public Argument<string?> Region { get; } = new("REGION")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "chr4:116,976,784-116,976,912 (1-based, inclusive), a chromosome, a gene, a region's name or "
            + "a probe. By default everything.",
    };

    public Option<TextFormat> Format { get; } =
        Choice("--format", "How to print it.", Enum.GetValues<TextFormat>(), TextFormats.Extension);

    public Option[] All => [table, Format, intervals, .. filters.Select(filter => filter.Option).Distinct()];

    public V1.IPagedRequest Read(ParseResult parsed)
    {
        var chosen = parsed.GetValue(table) ?? ResultTable.All[0];
        var request = chosen.NewRequest();
        var given = filters.Where(filter => parsed.GetResult(filter.Option) is { Implicit: false });
        foreach (var uses in given.GroupBy(filter => filter.Option))
        {
            var own = uses.FirstOrDefault(filter => filter.Table == chosen) ?? throw new InputException(
                $"{uses.Key.Name} goes with --table {string.Join(" or ", uses.Select(filter => filter.Table.Name))}.");
            own.Apply(request, parsed);
        }

        ReadPlace(parsed, request, chosen);
        return request;
    }

    // The first choice is the default.
    private static Option<T> Choice<T>(
        string name, string description, IReadOnlyList<T> choices, Func<T, string> nameOf) =>
        Options.Choice(name, $"{description} [default: {nameOf(choices[0])}]", choices, nameOf);

    private void ReadPlace(ParseResult parsed, V1.IPagedRequest request, ResultTable chosen)
    {
        var region = parsed.GetValue(Region);
        var path = parsed.GetValue(intervals);
        if (region is null && path is null)
        {
            return;
        }

        var placed = request as V1.IPlacedRequest
            ?? throw new InputException($"The rows of --table {chosen.Name} have no place. Leave it out.");
        placed.Region = region ?? "";
        if (path is not null)
        {
            using var bed = File.Exists(path)
                ? File.OpenText(path)
                : throw InputException.In(path, "there is no such file.");
            placed.Intervals.AddRange(BedIntervals.Read(bed, path));
        }
    }
}
