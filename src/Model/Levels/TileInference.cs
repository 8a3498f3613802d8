using PhyloEpi.Tracks.Model.Changes;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>Everything that is read off the posterior of up to <c>capacity</c> sites. It is one thread's workspace.</summary>
internal sealed class TileInference
{
    private readonly Forecast.Study study;
    private readonly Posterior posterior;
    private readonly ChangeChance changeChance;
    private readonly BranchEvidence evidence;
    private readonly ChangeScan scan;

    public TileInference(Forecast.Study study, double minChange, int capacity)
    {
        this.study = study;
        posterior = new Posterior(Tables.Tree);
        changeChance = new ChangeChance(Tables, minChange);
        evidence = new BranchEvidence(Tables, minChange, LevelVector.Padded(capacity));
        scan = new ChangeScan(Tables, evidence);
        Estimates = new SiteEstimates(Tables.Tree.Count, LevelVector.Padded(capacity));
    }

    /// <summary>Those of the last <see cref="Infer"/>.</summary>
    public SiteEstimates Estimates { get; }

    private ModelTables Tables => study.Tables;

    /// <summary>Estimates every site, and returns the candidate changes within <paramref name="kept"/>.</summary>
    public List<BranchChange> Infer(ReadCounts reads, int firstRank, SiteRange kept)
    {
        var forecast = new Forecast(study, reads);
        foreach (var first in posterior.Blocks(Tables, reads))
        {
            changeChance.Of(posterior).CopyTo(Estimates.ChangeChance, first);
            for (var node = 0; node < Estimates.Nodes.Length; node++)
            {
                posterior.Levels(node, out var levels, out var predicted);
                Estimates.Nodes[node].SetLevels(first, levels);
                forecast.SetBlock(node, first, levels, predicted, Estimates.Nodes[node].StateChances);
            }
        }

        if (Tables.Parameters.Correction is { } correction && correction.Thresholds == study.Thresholds)
        {
            Correct(forecast, correction);
        }

        evidence.Weigh(posterior.Evidence, reads.SiteCount);
        return scan.Find(reads.Starts, firstRank, kept);
    }

    /// <summary>The candidate changes alone.</summary>
    public List<BranchChange> Scan(ReadCounts reads)
    {
        posterior.Evidence.Load(Tables, reads);
        evidence.Weigh(posterior.Evidence, reads.SiteCount);
        return scan.Find(reads.Starts, 0, new SiteRange(0, 0, reads.SiteCount));
    }

    private void Correct(Forecast forecast, ForecastCorrection correction)
    {
        var network = new CorrectionNetwork(correction.Inputs, correction.Outputs);
        var (features, corrected) = (new float[Forecast.FeatureCount], new float[States.Count]);
        foreach (var (node, name) in Tables.Tree.Names.Index().Where(node => correction.CellTypes.ContainsKey(node.Item)))
        {
            var (chances, bias) = (Estimates.Nodes[node].StateChances, correction.CellTypes[name]);
            foreach (var site in forecast.Cells(node, covered: false, chances, features))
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
