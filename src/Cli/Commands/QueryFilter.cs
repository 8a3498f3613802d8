using System.CommandLine;
using PhyloEpi.Tracks.Queries.Tables;
using PhyloEpi.Tracks.Regions;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>An option of <c>query</c>, and what it sets in one table's request. Tables may share an option.</summary>
internal sealed record QueryFilter(ResultTable Table, Option Option, Action<IPagedRequest, ParseResult> Apply)
{
    public static QueryFilter[] All()
    {
        var categories = Names("--category", "Sites: only invariant, slow, medium or fast ones.");
        var cellTypes = Names("--cell-type", "Sites: only these cell types' columns.");
        var posteriors = Options.Flag(
            "--posteriors", "Sites: add the count model's intervals and chances of u, p and m.");
        var dynamicOnly = Options.Flag("--dynamic", "Regions: only the dynamic ones.");
        var ranked = Options.Flag("--ranked", "Regions: the most dynamic first. Changes: the surest first.");
        var maxGap = Options.Number(
            "--max-gap", "Regions: call anew with this many bases at most between Cs.", 2, RegionRules.GapLimit);
        var minLength = Options.Number("--min-length", "Regions: call anew with this least length.", 1, int.MaxValue);
        var fastFraction = Options.Number(
            "--fast-fraction", "Regions: call anew, dynamic above this share of fast sites.", 0.0, 1);
        var branches = Names(
            "--branch", "Changes, enrichment, background: only on the branches above these cell types.");
        var kinds = Names("--kind", "Changes: only region, site, block or gradual ones.");
        var direction = new Option<string>("--direction")
        {
            HelpName = "gain|loss",
            Description = "Changes, enrichment, background: only in this direction.",
        };
        var maxQ = Options.Number("--max-q", "Changes, enrichment: only those with a q-value up to this.", 0.0, 1);
        var collections = Names("--collection", "Enrichment: only the sets of these files.");
        var set = new Option<string>("--set")
        {
            HelpName = "TEXT",
            Description = "Enrichment: only the sets that have this in their name.",
        };
        var withChanges = Options.Flag("--with-changes", "Enrichment: add the genes and the changes behind each row.");
        var role = new Option<string>("--role")
        {
            HelpName = "change|control",
            Description = "Background: only the changes, or only their controls.",
        };
        return
        [
            Of(categories, (SitesRequest request, string[] names) => request.Categories.Add(names)),
            Of(cellTypes, (SitesRequest request, string[] names) => request.CellTypes.Add(names)),
            Of(posteriors, (SitesRequest request, bool wanted) => request.Posteriors = wanted),
            Of(dynamicOnly, (RegionsRequest request, bool wanted) => request.DynamicOnly = wanted),
            Of(ranked, (RegionsRequest request, bool wanted) => request.Ranked = wanted),
            Of(maxGap, (RegionsRequest request, int bases) => request.MaxGap = bases),
            Of(minLength, (RegionsRequest request, int bases) => request.MinLength = bases),
            Of(fastFraction, (RegionsRequest request, double share) => request.FastFraction = share),
            Of(branches, (ChangesRequest request, string[] names) => request.Branches.Add(names)),
            Of(kinds, (ChangesRequest request, string[] names) => request.Kinds.Add(names)),
            Of(direction, (ChangesRequest request, string word) => request.Direction = word),
            Of(maxQ, (ChangesRequest request, double qValue) => request.MaxQ = qValue),
            Of(ranked, (ChangesRequest request, bool wanted) => request.Ranked = wanted),
            Of(branches, (EnrichmentRequest request, string[] names) => request.Branches.Add(names)),
            Of(direction, (EnrichmentRequest request, string word) => request.Direction = word),
            Of(maxQ, (EnrichmentRequest request, double qValue) => request.MaxQ = qValue),
            Of(collections, (EnrichmentRequest request, string[] names) => request.Collections.Add(names)),
            Of(set, (EnrichmentRequest request, string text) => request.Set = text),
            Of(withChanges, (EnrichmentRequest request, bool wanted) => request.WithChanges = wanted),
            Of(branches, (BackgroundRequest request, string[] names) => request.Branches.Add(names)),
            Of(direction, (BackgroundRequest request, string word) => request.Direction = word),
            Of(role, (BackgroundRequest request, string word) => request.Role = word),
        ];
    }

    private static QueryFilter Of<TRequest, TValue>(Option<TValue> option, Action<TRequest, TValue> set)
        where TRequest : IPagedRequest, new() =>
        new(
            ResultTable.Of(new TRequest()),
            option,
            (request, parsed) => set((TRequest)request, parsed.GetValue(option)!));

    private static Option<string[]> Names(string name, string description) =>
        new(name) { HelpName = "NAME,...", Description = description };
}
