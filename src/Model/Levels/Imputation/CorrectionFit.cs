using PhyloEpi.Tracks.Model.Levels.Inference;

namespace PhyloEpi.Tracks.Model.Levels.Imputation;

/// <summary>Trains the network to predict each observed state from everything but its own reads.</summary>
internal static class CorrectionFit
{
    private const int MinExamples = 5000;
    private const int MaxSteps = 5000;
    private const int WarmUpSteps = 100;
    private const int BatchSize = 128;
    private const int Epochs = 5;
    private const float LearningRate = 0.01f;
    private const float InitialSpread = 0.6f;

    // With sharp corners, training magnifies the last bits in which processors differ into visibly other weights.
    private const float Softness = 0.25f;

    public static ForecastCorrection? Fit(ModelTables tables, ReadCounts[] stretches, CountOptions options)
    {
        var assay = new UsualAssay(tables, stretches, options.Thresholds);
        var cells = stretches.Sum(reads => reads.SiteCount) * assay.ObservedNodes;
        var stride = 1 + cells / (MaxSteps * BatchSize);
        ReadCounts[] taken = [.. stretches.Where((_, index) => index % stride == 0)];
        var posteriors = new WorkspacePool<Posterior>(options.Threads, () => new(tables.Tree));
        var byStretch = posteriors.Map(taken, (posterior, reads) => Examples(assay, posterior, reads));
        CorrectionExample[] examples = [.. byStretch.SelectMany(found => found)];
        return examples.Length < MinExamples ? null : Train(assay, examples);
    }

    public static List<CorrectionExample> Examples(UsualAssay assay, Posterior posterior, ReadCounts reads)
    {
        var forecast = new StateForecast(assay, reads);
        var chances = Arrays.Of(assay.Tables.Tree.Count, _ => LevelVector.Columns(States.Count, reads.SiteCount));
        foreach (var first in posterior.Blocks(assay.Tables, reads))
        {
            for (var node = 0; node < chances.Length; node++)
            {
                posterior.Levels(node, out _, out var predicted);
                forecast.SetBlock(node, first, predicted, predicted, chances[node]);
            }
        }

        var cells = new CellFeatures(assay, forecast, reads);
        var features = new float[CellFeatures.Count];
        List<CorrectionExample> examples = [];
        for (var node = 0; node < chances.Length; node++)
        {
            foreach (var site in cells.Describe(node, covered: true, chances[node], features))
            {
                // A site exists only if some cell type covers it, so a lone observation is like no forecast cell.
                if (forecast.Observed.CoveredNodes[site] > 1)
                {
                    var state = assay.Thresholds.StateOf(forecast.Observed.Levels[node][site]);
                    examples.Add(new CorrectionExample([.. features], node, (int)state));
                }
            }
        }

        return examples;
    }

    private static ForecastCorrection Train(UsualAssay assay, CorrectionExample[] examples)
    {
        var tree = assay.Tables.Tree;
        var random = new Random(1);
        var inputs = new AdamLayer(CellFeatures.Count, () => (random.NextSingle() - 0.5f) * InitialSpread);
        var biases = new AdamLayer(tree.Count, () => 0);
        var outputs = new AdamLayer(States.Count, () => 0);
        var network = new CorrectionNetwork(inputs.Weights, outputs.Weights, Softness);

        // Copying after the shuffle lays the features out in the order in which they are read.
        random.Shuffle(examples);
        examples = Array.ConvertAll(examples, example => example with { Features = [.. example.Features] });

        var steps = Math.Min(MaxSteps, Epochs * examples.Length / BatchSize);
        for (var step = 0; step < steps; step++)
        {
            for (var index = step * BatchSize; index < (step + 1) * BatchSize; index++)
            {
                network.AddGradient(examples[index % examples.Length], inputs, biases, outputs);
            }

            var rate = LearningRate * Math.Min((float)step / WarmUpSteps, 1 - (float)step / steps);
            inputs.Descend(rate);
            biases.Descend(rate);
            outputs.Descend(rate);
        }

        var biasesByName = Enumerable.Range(0, tree.Count)
            .Where(node => assay.Tables.Replicates[node].Length > 0)
            .ToDictionary(node => tree.Names[node], node => biases.Weights[node]);
        return new ForecastCorrection(assay.Thresholds, inputs.Weights, biasesByName, outputs.Weights, Softness);
    }
}
