using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Comparison;

namespace PhyloEpi.Tracks.Precompute.Report;

/// <summary>What went in: each file's rows, each sample's depth and agreement, and the levels.</summary>
/// <param name="Annotation">The names of all files but the calls.</param>
/// <param name="AgreementStride">Agreement is measured at one site in this many.</param>
/// <param name="ObservedSites">By node.</param>
/// <param name="LevelHistogram">By bin and then state, since a threshold may fall within a bin.</param>
internal sealed record InputSection(
    IReadOnlyList<InputAccount> Files,
    IReadOnlyDictionary<InputRole, string> Annotation,
    IReadOnlyList<SampleSummary> Samples,
    int AgreementStride,
    long[] ObservedSites,
    long[][] LevelHistogram)
{
    private const int LevelBins = 50;

    // Deeper sites share the histogram's last bin, so no median is reported from there on.
    private const int DepthCap = 2048;

    public static InputSection Of(Census census)
    {
        var manifest = census.Dataset.Manifest;
        var comparedSites = new EvenSample(census.Dataset, ReplicateAgreement.MostSites);
        var levelsByNode = census.Count(manifest.CellTypes.Count, LevelBins * States.Count, CountLevels);
        var annotation = manifest.Inputs.Where(input => input.Role != InputRole.Calls);
        return new InputSection(
            Files: manifest.Rows,
            Annotation: annotation.GroupBy(input => input.Role, input => input.File)
                .ToDictionary(files => files.Key, Wording.List),
            Samples: SummariseSamples(census, comparedSites),
            AgreementStride: comparedSites.Stride,
            ObservedSites: [.. levelsByNode.Select(histogram => histogram.Sum())],
            LevelHistogram: [.. Pooled(levelsByNode).Chunk(States.Count)]);
    }

    private static List<SampleSummary> SummariseSamples(Census census, EvenSample comparedSites)
    {
        var manifest = census.Dataset.Manifest;
        var depths = census.Count(manifest.Samples.Count, DepthCap + 1, CountDepths);
        var agreements = ReplicateAgreement.Of(census, comparedSites);
        List<SampleSummary> summaries = [];
        foreach (var (index, sample) in manifest.Samples.Index())
        {
            var coveredSites = manifest.Totals.Sites - depths[index][0];
            var medianDepth = sample.HasCounts ? MedianDepth(depths[index]) : null;
            summaries.Add(new SampleSummary(sample.Name, coveredSites, medianDepth, agreements[index]));
        }

        return summaries;
    }

    private static void CountDepths(Dataset dataset, Shard shard, long[][] histograms)
    {
        using var calls = dataset.OpenCalls(shard);
        foreach (var (sample, histogram) in histograms.Index())
        {
            foreach (var depth in calls.Total(sample))
            {
                histogram[Math.Min(depth, DepthCap)]++;
            }
        }
    }

    // The lower median, over the covered sites.
    private static int? MedianDepth(long[] histogram)
    {
        var sitesToPass = (histogram.Skip(1).Sum() + 1) / 2;
        var depth = 0;
        while (sitesToPass > 0)
        {
            depth++;
            sitesToPass -= histogram[depth];
        }

        return depth is 0 or DepthCap ? null : depth;
    }

    private static void CountLevels(Dataset dataset, Shard shard, long[][] histograms)
    {
        // A level on a bin's edge belongs to the upper bin, however it was rounded.
        const float Rounding = 1e-4f;
        using var sites = dataset.OpenSites(shard);
        foreach (var (node, histogram) in histograms.Index())
        {
            var levels = sites.Levels(node);
            var states = sites.States(node);
            for (var row = 0; row < levels.Length; row++)
            {
                // NaN becomes bin 0 and adds nothing. Missing levels are too irregular for an `if` to be fast.
                var bin = Math.Min((int)((levels[row] * LevelBins) + Rounding), LevelBins - 1);
                histogram[(bin * States.Count) + (int)states[row]] += levels[row] >= 0 ? 1 : 0;
            }
        }
    }

    private static IEnumerable<long> Pooled(long[][] histograms)
    {
        for (var column = 0; column < histograms[0].Length; column++)
        {
            yield return histograms.Sum(histogram => histogram[column]);
        }
    }
}

/// <param name="Sites">Those that it covers.</param>
internal sealed record SampleSummary(string Name, long Sites, int? MedianDepth, ReplicateAgreement? Agreement);
