using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Precompute.Ingest;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.PaperFit;

/// <summary>Counts the patterns of all shards, and fits the paper's model to them or scores the given one.</summary>
internal static class PaperFitStage
{
    public const int MinChromosomeSites = 100;

    // The patterns of this many states fit in about a gigabyte.
    private const long MaxStates = 400_000_000;

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var settings = run.Settings;
        var part = run.Part(
            DatasetLayout.Model.Part,
            dataset.PartName(DatasetLayout.CallsPart),
            dataset.ChecksumOf(InputRole.Parameters),
            (settings.Thresholds, settings.RateCategories, settings.PerChromosome, settings.FitSites));
        dataset = run.Make(dataset, part, "Fitting the model", dataset.Manifest.Totals.Sites, () =>
        {
            var json = ParameterFile.ToJson(Fit(run, dataset), dataset.Tree);
            part.WriteText(DatasetLayout.Model.Name, ParameterFile.ToText(json));
        });

        // Given parameters bring their own settings.
        var asFitted = dataset.Manifest.Options with
        {
            RateCategories = dataset.Models.Genome.Parameters.RateCategories,
            PerChromosome = dataset.Models.ByChromosome.Count > 0,
        };
        return dataset
            .WithNotes(ThresholdAdvice.Of(CallStage.LevelHistogram(dataset), settings.Thresholds))
            .WithNotes(FitNotes.Of(dataset))
            .With(manifest => manifest with { Options = asFitted });
    }

    /// <summary>With more sites than this, the fit takes a sample of them.</summary>
    public static long MostSites(Dataset dataset) =>
        Math.Min(dataset.Manifest.Options.FitSites ?? long.MaxValue, MaxStates / dataset.Tree.Count);

    private static FittedModels Fit(BuildRun run, Dataset dataset)
    {
        var options = new FitOptions(run.Settings.RateCategories, Threads: run.Options.Threads);
        var given = run.GivenModels;
        var share = (double)MostSites(dataset) / dataset.Manifest.Totals.Sites;
        var all = CountPatterns(run, dataset, dataset.Shards, share, run.Progress.Advance);
        if (all.Count == 0)
        {
            throw new InputException(
                $"--fit-sites {run.Settings.FitSites} leaves no site to fit. Give a larger number.");
        }

        var genome = FitOrScore(all, given?.Genome);
        Dictionary<string, ModelFit> byChromosome = [];
        var leastSites = given is null ? MinChromosomeSites : 1;
        foreach (var chromosome in dataset.Genome.Chromosomes.Where(IsWanted))
        {
            var patterns = CountPatterns(run, dataset, dataset.ShardsOf(chromosome), share, advance: null);
            if (patterns.Sites >= leastSites)
            {
                byChromosome[chromosome.Name] = FitOrScore(patterns, given?.ByChromosome[chromosome.Name]);
            }
        }

        return new FittedModels(genome, byChromosome);

        bool IsWanted(Chromosome chromosome) =>
            given is null ? run.Settings.PerChromosome : given.ByChromosome.ContainsKey(chromosome.Name);

        ModelFit FitOrScore(PatternCounts patterns, ModelFit? known) => known is null
            ? ModelFitter.Fit(dataset.Tree, patterns, options)
            : ModelFitter.Score(dataset.Tree, patterns, known.Parameters, options.Threads);
    }

    private static PatternCounts CountPatterns(
        BuildRun run, Dataset dataset, IReadOnlyList<Shard> shards, double share, Action<long>? advance)
    {
        var all = new PatternCounts(dataset.Tree.Count);
        run.ForEach(shards, shard =>
        {
            var own = new PatternCounts(dataset.Tree.Count);
            own.Add(SampledStates(run, dataset, shard, share));
            lock (all)
            {
                all.Add(own);
            }

            advance?.Invoke(shard.Sites);
        });
        return all;
    }

    private static MethylationState[][] SampledStates(BuildRun run, Dataset dataset, Shard shard, double share)
    {
        using var calls = dataset.OpenCalls(shard);
        var counts = calls.Read(..);
        var states = Observations.Of(counts, dataset.Tree, run.Settings.Thresholds).States;
        if (share >= 1)
        {
            return states;
        }

        // Drawn by position, so that the sample does not depend on the shards.
        var rows = Enumerable.Range(0, shard.Sites)
            .Where(row => Mixer.Uniform(shard.Chromosome.Index, counts.Starts[row]) < share)
            .ToArray();
        return Array.ConvertAll(states, Sampled);

        MethylationState[] Sampled(MethylationState[] column) => Array.ConvertAll(rows, row => column[row]);
    }
}
