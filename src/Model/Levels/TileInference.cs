using PhyloEpi.Tracks.Model.Levels.Imputation;
using PhyloEpi.Tracks.Model.Levels.Inference;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>Reads every estimate off the posterior of a tile of sites. It is one thread's workspace.</summary>
internal sealed class TileInference(UsualAssay assay, double minChange)
{
    private const int MostSites = CountSource.TileLength + (2 * CountSource.Halo);

    private readonly ModelTables tables = assay.Tables;
    private readonly Posterior posterior = new(assay.Tables.Tree);
    private readonly ChangeChance changeChance = new(assay.Tables, minChange);
    private readonly SiteEstimates estimates = new(assay.Tables.Tree.Count, LevelVector.Padded(MostSites));

    /// <summary>The result holds until the next call.</summary>
    public SiteEstimates Infer(ReadCounts reads)
    {
        var forecast = new StateForecast(assay, reads);
        foreach (var first in posterior.Blocks(tables, reads))
        {
            changeChance.Of(posterior).CopyTo(estimates.ChangeChance, first);
            for (var node = 0; node < estimates.Nodes.Length; node++)
            {
                posterior.Levels(node, out var levels, out var predicted);
                estimates.Nodes[node].SetLevels(first, levels);
                forecast.SetBlock(node, first, levels, predicted, estimates.Nodes[node].StateChances);
            }
        }

        if (tables.Parameters.Correction is { } correction && correction.Thresholds == assay.Thresholds)
        {
            Correct(new CellFeatures(assay, forecast, reads), correction);
        }

        return estimates;
    }

    private void Correct(CellFeatures cells, ForecastCorrection correction)
    {
        var network = new CorrectionNetwork(correction.Inputs, correction.Outputs, correction.Softness);
        var features = new float[CellFeatures.Count];
        var corrected = new float[States.Count];
        foreach (var (node, name) in tables.Tree.Names.Index())
        {
            if (!correction.CellTypes.TryGetValue(name, out var bias))
            {
                continue;
            }

            var chances = estimates.Nodes[node].StateChances;
            foreach (var site in cells.Describe(node, covered: false, chances, features))
            {
                network.Predict(features, bias, corrected);
                for (var state = 0; state < States.Count; state++)
                {
                    chances[state][site] = corrected[state];
                }
            }
        }
    }
}
