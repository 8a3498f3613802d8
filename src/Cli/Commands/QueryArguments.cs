using System.CommandLine;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Queries;
using PhyloEpi.Tracks.Queries.Text;
using PhyloEpi.Tracks.Regions;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>The options of <c>query</c>, which make up one request of the contract.</summary>
internal sealed class QueryArguments
{
    private readonly Option<Table> table = Choice<Table>("--table", "What to print.");
    private readonly Option<string?> intervals = Options.File("--intervals", "A BED file of places, instead of REGION.");
    private readonly Option<string[]> categories = Names("--category", "Sites: only invariant, slow, medium or fast ones.");
    private readonly Option<string[]> cellTypes = Names("--cell-type", "Sites: only these cell types' columns.");
    private readonly Option<bool> posteriors =
        Options.Flag("--posteriors", "Sites: add the count model's intervals and chances of u, p and m.");
    private readonly Option<bool> dynamicOnly = Options.Flag("--dynamic", "Regions: only the dynamic ones.");
    private readonly Option<bool> ranked = Options.Flag("--ranked", "Regions: the most dynamic first. Changes: the surest first.");
    private readonly Option<int> maxGap =
        Options.Number("--max-gap", "Regions: call anew with this many bases at most between Cs.", 2, RegionRules.GapLimit);
    private readonly Option<int> minLength =
        Options.Number("--min-length", "Regions: call anew with this least length.", 1, int.MaxValue);
    private readonly Option<double> fastFraction =
        Options.Number("--fast-fraction", "Regions: call anew, dynamic above this share of fast sites.", 0.0, 1);
    private readonly Option<string[]> branches = Names("--branch", "Changes: only on the branches above these cell types.");
    private readonly Option<string?> direction =
        new("--direction") { HelpName = "gain|loss", Description = "Changes: only in this direction." };
    private readonly Option<double> maxQ = Options.Number("--max-q", "Changes: only those with a q-value up to this.", 0.0, 1);

    private enum Table
    {
        Sites,
        Regions,
        Changes,
    }

    public Argument<string?> Region { get; } = new("REGION")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "chr4:116,976,784-116,976,912 (1-based, inclusive), a chromosome, a gene or a region's name. "
            + "By default everything.",
    };

    public Option<TextFormat> Format { get; } = Choice<TextFormat>("--format", "How to print it.");

    public Option[] All => [table, Format, intervals, .. Enum.GetValues<Table>().SelectMany(OptionsOf).Distinct()];

    public IPagedRequest Read(ParseResult parsed)
    {
        var chosen = parsed.GetValue(table);
        foreach (var other in Enum.GetValues<Table>().Where(other => other != chosen))
        {
            var foreign = OptionsOf(other).Except(OptionsOf(chosen));
            if (foreign.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
            {
                throw new InputException($"{stray.Name} goes with --table {other.ToString().ToLowerInvariant()}.");
            }
        }

        var request = RequestFor(chosen, parsed);
        request.Region = parsed.GetValue(Region) ?? "";
        if (parsed.GetValue(intervals) is { } path)
        {
            using var bed = File.Exists(path) ? File.OpenText(path) : throw InputException.In(path, "there is no such file.");
            request.Intervals.AddRange(BedIntervals.Read(bed, path));
        }

        return request;
    }

    private IPagedRequest RequestFor(Table kind, ParseResult parsed) => kind switch
    {
        Table.Sites => new SitesRequest
        {
            Categories = { parsed.GetValue(categories) },
            CellTypes = { parsed.GetValue(cellTypes) },
            Posteriors = parsed.GetValue(posteriors),
        },
        Table.Regions => new RegionsRequest
        {
            DynamicOnly = parsed.GetValue(dynamicOnly),
            Ranked = parsed.GetValue(ranked),
            MaxGap = parsed.Given(maxGap),
            MinLength = parsed.Given(minLength),
            FastFraction = parsed.Given(fastFraction),
        },
        _ => new ChangesRequest
        {
            Branches = { parsed.GetValue(branches) },
            Direction = parsed.GetValue(direction) ?? "",
            MaxQ = parsed.Given(maxQ),
            Ranked = parsed.GetValue(ranked),
        },
    };

    private static Option<string[]> Names(string name, string description) =>
        new(name) { HelpName = "NAME,...", Description = description };

    private static Option<T> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = Array.ConvertAll(Enum.GetNames<T>(), choice => choice.ToLowerInvariant());
        return new Option<T>(name)
        {
            HelpName = string.Join('|', choices),
            Description = $"{description} [default: {choices[0]}]",
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                if (choices.Contains(text, StringComparer.OrdinalIgnoreCase))
                {
                    return Enum.Parse<T>(text, ignoreCase: true);
                }

                result.AddError($"{name} takes one of {string.Join(", ", choices)}, not '{text}'.");
                return default;
            },
        };
    }

    private Option[] OptionsOf(Table kind) => kind switch
    {
        Table.Sites => [categories, cellTypes, posteriors],
        Table.Regions => [dynamicOnly, ranked, maxGap, minLength, fastFraction],
        _ => [branches, direction, maxQ, ranked],
    };
}
