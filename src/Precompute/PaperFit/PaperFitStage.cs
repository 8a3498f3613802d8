using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.PaperFit;

/// <summary>Counts the patterns of all shards, and fits the paper's model to them or scores the given one.</summary>
internal static class PaperFitStage
{
    private const int MinChromosomeSites = 100;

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
            part.WriteText(DatasetLayout.Model.Name, ParameterFile.ToText(ParameterFile.ToJson(Fit(run, dataset), dataset.Tree))));
        var models = dataset.Models;
        return dataset.WithNotes(Notes(dataset)).With(manifest => manifest with
        {
            Options = manifest.Options with
            {
                RateCategories = models.Genome.Parameters.RateCategories,
                PerChromosome = models.ByChromosome.Count > 0,
            },
        });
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
            throw new InputException($"--fit-sites {run.Settings.FitSites} leaves no site to fit. Give a larger number.");
        }

        var genome = FitOrScore(all, given?.Genome);
        Dictionary<string, ModelFit> byChromosome = [];
        foreach (var chromosome in dataset.Genome.Chromosomes)
        {
            var isWanted = given?.ByChromosome.ContainsKey(chromosome.Name) ?? run.Settings.PerChromosome;
            if (isWanted && CountPatterns(run, dataset, dataset.ShardsOf(chromosome), share, _ => { }) is var patterns
                && patterns.Sites >= (given is null ? MinChromosomeSites : 1))
            {
                byChromosome[chromosome.Name] = FitOrScore(patterns, given?.ByChromosome[chromosome.Name]);
            }
        }

        return new FittedModels(genome, byChromosome);

        ModelFit FitOrScore(PatternCounts patterns, ModelFit? known) => known is null
            ? ModelFitter.Fit(dataset.Tree, patterns, options)
            : ModelFitter.Score(dataset.Tree, patterns, known.Parameters, options.Threads);
    }

    private static PatternCounts CountPatterns(
        BuildRun run, Dataset dataset, IReadOnlyList<Shard> shards, double share, Action<long> advance)
    {
        var all = new PatternCounts(dataset.Tree.Count);
        run.ForEach(shards, shard =>
        {
            using var calls = dataset.OpenCalls(shard);
            var counts = calls.Read(..);
            var states = Observations.Of(counts, dataset.Tree, run.Settings.Thresholds).States;
            if (share < 1)
            {
                // Drawn by position, so that the sample does not depend on the shards.
                int[] sampled = [.. Enumerable.Range(0, shard.Sites)
                    .Where(row => Mixer.Uniform(shard.Chromosome.Index, counts.Starts[row]) < share)];
                states = Array.ConvertAll(states, column => Array.ConvertAll(sampled, row => column[row]));
            }

            var own = new PatternCounts(dataset.Tree.Count);
            own.Add(states);
            lock (all)
            {
                all.Add(own);
            }

            advance(shard.Sites);
        });
        return all;
    }

    private static IEnumerable<string> Notes(Dataset dataset)
    {
        var (genome, byChromosome) = dataset.Models;
        if (genome.Sites < dataset.Manifest.Totals.Sites)
        {
            yield return $"The fit and its log-likelihood rest on a sample of {genome.Sites:N0} of the "
                + $"{dataset.Manifest.Totals.Sites:N0} sites.";
        }

        foreach (var note in genome.Estimation?.Notes ?? ["The paper's model was not fitted: its parameters come from --params."])
        {
            yield return note;
        }

        var doubtful = byChromosome.Where(fit => fit.Value.Estimation is { } own
            && (!own.Converged || own.UndeterminedBranches.Except(genome.Estimation!.UndeterminedBranches).Any()));
        if (string.Join(", ", doubtful.Select(fit => fit.Key)) is { Length: > 0 } names)
        {
            yield return $"The fit has not converged, or cannot determine a branch, on {names}. `phyloepi model` has the details.";
        }

        var withoutFit = dataset.Genome.Chromosomes.Count(chromosome =>
            dataset.ShardsOf(chromosome).Count > 0 && !byChromosome.ContainsKey(chromosome.Name));
        if (withoutFit > 0 && (byChromosome.Count > 0 || dataset.Manifest.Options.PerChromosome))
        {
            yield return $"The genome-wide fit is used for {withoutFit:N0} of the chromosomes: a fit of its own takes "
                + $"{MinChromosomeSites} sites.";
        }
    }
}
