using System.CommandLine;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Precompute;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>The options of <c>build</c>, which each <c>stage</c> takes too.</summary>
internal sealed class BuildArguments
{
    private static readonly RegionRules Usual = new();

    private readonly StudyArguments study = new();
    private readonly ModelArguments model = new();

    private readonly Option<string> output =
        Options.Required("--out", "DIR", "The dataset's folder: new, empty, or an earlier build to replace.");

    private readonly Option<string?> parameters =
        Options.File("--params", "Use these parameters, as `model` prints them, instead of fitting.");

    private readonly Option<bool> perChromosome =
        Options.Flag("--per-chromosome", "Fit each chromosome on its own, as the paper did.");

    private readonly Option<int> fitSites = Options.Number(
        "--fit-sites", "Fit the paper's model to a sample of about this many sites.", least: 100, most: int.MaxValue);

    private readonly Option<bool> evaluate =
        Options.Flag("--evaluate", "Add the scores of `evaluate` to the report. This fits the models a second time.");

    private readonly Option<double> minChange = Options.Number(
        "--min-change", "The count model: the least difference in level that is a real change.",
        CountOptions.DefaultMinChange, least: 0.1, most: 0.9);

    private readonly Option<int> maxGap = Options.Number(
        "--max-gap", "Regions: the most bases from one C to the next.",
        Usual.MaxGap, least: 2, most: RegionRules.GapLimit);

    private readonly Option<int> minLength = Options.Number(
        "--min-length", "Regions: the least length in bases.", Usual.MinLength, least: 2, most: 1_000_000);

    private readonly Option<double> fastFraction = Options.Number(
        "--fast-fraction", "Regions: dynamic above this share of fast sites.", Usual.FastFraction, least: 0, most: 1);

    private readonly Option<string[]> features = Options.Files(
        "--features", "Enrichment: regions as BED, narrowPeak or bigBed, or a folder of them.");

    private readonly Option<string[]> geneSets =
        Options.Files("--gene-sets", "Enrichment: gene sets as GMT. Needs --genes.");

    private readonly Option<string[]> motifs =
        Options.Files("--motifs", "Enrichment: motifs as JASPAR, MEME or HOMER. Needs --reference.");

    private readonly Option<int> shardSites = Options.Number(
        "--shard-sites", "The most sites in a shard. No result depends on it.", least: 16, most: 1 << 20);

    private readonly Option<int> threads = Options.Threads();

    private readonly Option<string> email = new("--email")
    {
        HelpName = "ADDRESS",
        Description = "The hub's contact, which UCSC shows.",
        DefaultValueFactory = _ => BuildOptions.DefaultEmail,
    };

    public Option[] All =>
    [
        .. study.All, output, parameters, .. model.All, perChromosome, fitSites, evaluate, minChange,
        maxGap, minLength, fastFraction, features, geneSets, motifs, email, shardSites, threads,
    ];

    public BuildOptions Read(ParseResult parsed)
    {
        if (parsed.GetValue(parameters) is not null && model.SetsRateCategories(parsed))
        {
            throw new InputException(
                "--params sets the number of rate categories. Leave out --rate-categories, or --params to fit anew.");
        }

        var files = study.Read(parsed);
        return new BuildOptions(files, parsed.GetRequiredValue(output))
        {
            Settings = model.Read(parsed) with
            {
                MinDepth = files.MinDepth,
                PerChromosome = parsed.GetValue(perChromosome),
                FitSites = parsed.Given(fitSites),
                Evaluate = parsed.GetValue(evaluate),
                MinChange = parsed.GetValue(minChange),
                Regions = new RegionRules(
                    parsed.GetValue(maxGap), parsed.GetValue(minLength), parsed.GetValue(fastFraction)),
            },
            Sets = new(parsed.GetValue(features) ?? [], parsed.GetValue(geneSets) ?? [], parsed.GetValue(motifs) ?? []),
            Parameters = parsed.GetValue(parameters),
            Email = parsed.GetRequiredValue(email),
            ShardSites = parsed.Given(shardSites),
            Threads = parsed.GetValue(threads),
        };
    }
}
