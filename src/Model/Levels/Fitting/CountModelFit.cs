using PhyloEpi.Tracks.Model.Levels.Imputation;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Noise;
using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Levels.Fitting;

/// <summary>Fits the count model by expectation maximisation, on a fixed sample of a large study's sites.</summary>
public static class CountModelFit
{
    // The stretches are dealt into this many jobs whatever the number of threads, so that sums keep their order.
    private const int Jobs = 8;

    // Early rounds move far and need little data, so each takes one stretch in a few.
    private const int EarlyRounds = 12;
    private const int EarlyStride = 4;
    private const int Rounds = 15;

    public static CountParameters Fit(LineageTree tree, CountSource measured, CountOptions options)
    {
        var source = new LevelNoise(measured).Source;
        var (dispersions, correlation) = NoiseFit.Fit(tree, source.Samples, source.AutosomalSample(tree));
        foreach (var replicates in source.Samples.GroupBy(sample => sample.Node))
        {
            // A restated level's noise is in its depth. Real differences between relatives must not be added to it.
            if (!replicates.Any(sample => Platform.Of(sample).IsReads))
            {
                dispersions[replicates.Key] = (float)ReadNoise.MinDispersion;
            }
        }

        var stretches = source.Stretches(CountSource.FittingSites(tree));
        var start = ParameterUpdate.Initial(tree, dispersions, correlation);
        var counters = new WorkspacePool<MoveCounter>(options.Threads, () => new(tree));
        var tables = new ModelTables(tree, source.Samples, start);
        for (var round = 0; round < Rounds; round++)
        {
            var expected = counters.Map(JobsOf(round, stretches), (counter, job) => counter.Count(tables, job));
            tables = new ModelTables(tree, source.Samples, ParameterUpdate.Maximise(tree, start, expected));
        }

        return tables.Parameters with { Correction = CorrectionFit.Fit(tables, stretches, options) };
    }

    private static List<IEnumerable<ReadCounts>> JobsOf(int round, ReadCounts[] stretches)
    {
        var stride = round < EarlyRounds && stretches.Length >= Jobs * EarlyStride ? EarlyStride : 1;
        var taken = stretches.Where((_, index) => (index + round) % stride == 0);
        return [.. taken.Index().GroupBy(stretch => stretch.Index % Jobs, stretch => stretch.Item)];
    }
}
