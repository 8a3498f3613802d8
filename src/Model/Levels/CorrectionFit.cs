using System.Numerics;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>Trains the <see cref="ForecastCorrection"/> to predict each observed state from everything but its own reads.</summary>
internal static class CorrectionFit
{
    private const int MinExamples = 5000;
    private const int MaxSteps = 5000;
    private const int BatchSize = 128;
    private const int Epochs = 5;
    private const float LearningRate = 0.01f;
    private const float WeightDecay = 0.02f;

    public static ForecastCorrection? Fit(ModelTables tables, ReadCounts[] stretches, CountOptions options)
    {
        var study = new Forecast.Study(tables, stretches, options.Thresholds);
        var workers = new WorkspacePool<Posterior>(options.Threads, () => new(tables.Tree));
        var stride = 1 + stretches.Sum(reads => reads.SiteCount) * study.ObservedNodes / (MaxSteps * BatchSize);
        ReadCounts[] taken = [.. stretches.Where((_, index) => index % stride == 0)];
        var found = workers.Map(taken, (posterior, reads) => Examples(study, posterior, reads));
        Example[] examples = [.. found.SelectMany(stretch => stretch)];
        if (examples.Length < MinExamples)
        {
            return null;
        }

        var random = new Random(1);
        var inputs = new Layer(Forecast.FeatureCount, () => (random.NextSingle() - 0.5f) * 0.6f);
        var biases = new Layer(tables.Tree.Count, () => 0);
        var outputs = new Layer(States.Count, () => 0);
        var network = new CorrectionNetwork(inputs.Weights, outputs.Weights);
        var steps = Math.Min(MaxSteps, Epochs * examples.Length / BatchSize);

        // Copying after the shuffle lays the features out in the order in which they are read.
        random.Shuffle(examples);
        examples = Array.ConvertAll(examples, example => example with { Features = [.. example.Features] });
        for (var step = 0; step < steps; step++)
        {
            for (var index = step * BatchSize; index < (step + 1) * BatchSize; index++)
            {
                var (features, node, state) = examples[index % examples.Length];
                network.AddGradient(features, biases.Weights[node], state, inputs.Slopes, biases.Slopes[node], outputs.Slopes);
            }

            var rate = LearningRate * Math.Min(step / 100f, 1 - (float)step / steps);
            inputs.Descend(rate);
            biases.Descend(rate);
            outputs.Descend(rate);
        }

        var sampled = tables.Tree.Names.Index().Where(node => tables.Replicates[node.Index].Length > 0);
        var byCellType = sampled.ToDictionary(node => node.Item, node => biases.Weights[node.Index]);
        return new(options.Thresholds, inputs.Weights, byCellType, outputs.Weights);
    }

    public static List<Example> Examples(Forecast.Study study, Posterior posterior, ReadCounts reads)
    {
        var forecast = new Forecast(study, reads);
        var chances = Rows.Of(study.Tables.Tree.Count, _ => LevelVector.Columns(States.Count, reads.SiteCount));
        foreach (var first in posterior.Blocks(study.Tables, reads))
        {
            for (var node = 0; node < chances.Length; node++)
            {
                posterior.Levels(node, out _, out var predicted);
                forecast.SetBlock(node, first, predicted, predicted, chances[node]);
            }
        }

        // A site exists only because some cell type covers it, so a lone observation is like no cell that is ever forecast.
        var features = new float[Forecast.FeatureCount];
        return
        [
            .. from node in Enumerable.Range(0, chances.Length)
               from site in forecast.Cells(node, covered: true, chances[node], features)
               where forecast.Coverage.CoveredNodes[site] > 1
               select new Example([.. features], node, (int)study.Thresholds.StateOf(forecast.Coverage.Levels[node][site])),
        ];
    }

    public readonly record struct Example(float[] Features, int Node, int State);

    /// <summary>Rows of weights, with the state of their optimiser: Adam, with decoupled weight decay.</summary>
    private sealed class Layer(int rows, Func<float> initial)
    {
        private readonly float[][] means = Zeros(rows);
        private readonly float[][] squares = Zeros(rows);

        public float[][] Weights { get; } = Rows.Of(rows, _ => Rows.Of(CorrectionNetwork.Units, _ => initial()));

        public float[][] Slopes { get; } = Zeros(rows);

        public void Descend(float rate)
        {
            var floor = new Vector<float>(1e-12f);
            for (var row = 0; row < Weights.Length; row++)
            {
                for (var unit = 0; unit < CorrectionNetwork.Units; unit += Vector<float>.Count)
                {
                    var slope = new Vector<float>(Slopes[row], unit) + floor;
                    var mean = 0.9f * new Vector<float>(means[row], unit) + 0.1f * slope;
                    var square = 0.99f * new Vector<float>(squares[row], unit) + 0.01f * (slope * slope + floor);
                    var weight = new Vector<float>(Weights[row], unit);
                    weight -= rate * (WeightDecay * weight + mean / Vector.SquareRoot(square));
                    mean.CopyTo(means[row], unit);
                    square.CopyTo(squares[row], unit);
                    weight.CopyTo(Weights[row], unit);
                }

                Array.Clear(Slopes[row]);
            }
        }

        private static float[][] Zeros(int rows) => Rows.Of(rows, _ => new float[CorrectionNetwork.Units]);
    }
}
