using System.CommandLine;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>The options that choose and shape the models.</summary>
internal sealed class ModelArguments
{
    private static readonly AnalysisSettings Usual = new();

    private readonly Option<double> unmethylatedBelow = Options.Number(
        "--unmethylated-below", "A level below this is the state u.",
        Usual.Thresholds.UnmethylatedBelow, least: 0, most: 1);

    private readonly Option<double> methylatedAbove = Options.Number(
        "--methylated-above", "A level above this is the state m.",
        Usual.Thresholds.MethylatedAbove, least: 0, most: 1);

    private readonly Option<int> rateCategories = Options.Number(
        "--rate-categories", "The number of Gamma rates.",
        Usual.RateCategories, least: 1, most: ModelParameters.MaxRateCategories);

    private readonly Option<bool> paperOnly = Options.Flag("--paper-only", "Leave out the count model.");

    public Option[] All => [unmethylatedBelow, methylatedAbove, rateCategories, paperOnly];

    public AnalysisSettings Read(ParseResult parsed)
    {
        var thresholds = new StateThresholds(parsed.GetValue(unmethylatedBelow), parsed.GetValue(methylatedAbove));
        if (thresholds.UnmethylatedBelow > thresholds.MethylatedAbove)
        {
            throw new InputException($"{unmethylatedBelow.Name} is {thresholds.UnmethylatedBelow}, "
                + $"so {methylatedAbove.Name} must be at least that, not {thresholds.MethylatedAbove}.");
        }

        return new AnalysisSettings
        {
            Thresholds = thresholds,
            RateCategories = parsed.GetValue(rateCategories),
            PaperOnly = parsed.GetValue(paperOnly),
        };
    }

    public bool SetsRateCategories(ParseResult parsed) => parsed.Given(rateCategories) is not null;
}
