using System.Collections.Concurrent;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

internal sealed record MergedSite(string Chromosome, int Start, int[] Methylated, int[] Total)
{
    /// <summary>Null for a CpG.</summary>
    public int? End { get; init; }

    public override string ToString() =>
        $"{Chromosome}:{Start}{(End is null ? "" : $"-{End}")} {string.Join(' ', Methylated.Zip(Total, Value))}";

    private static string Value(int part, int whole) => $"{part}/{whole}";
}

/// <summary>
/// A study taken through ingest and merge, with the rules that hold for every study checked on the way.
/// </summary>
internal sealed record Ingested(IngestSummary Summary, IReadOnlyList<Sample> Samples, MergedSite[] Sites)
{
    public string[] Lines => [.. Sites.Select(site => site.ToString())];

    /// <summary>Each site's place and its samples' levels, to three decimals.</summary>
    public string[] Levels => [.. Sites.Select(site => site.ToString().Split(' ')[0] + string.Concat(
        site.Methylated.Zip(site.Total, (part, whole) => whole == 0 ? " NA" : $" {(double)part / whole:0.###}")))];

    public string Notes => string.Join('\n', Summary.Notes);

    public InputAccount Account => Assert.Single(Summary.Inputs);

    public static Ingested From(StudyOptions options, int shardSites = 1000, int threads = 2)
    {
        using var study = Study.Open(options);
        using var folder = new TempFolder();
        string[] spills = [.. study.Files.Select((_, index) => folder[$"{index}.spill"])];
        foreach (var (index, spill) in spills.Index())
        {
            CallIngest.Run(study, index, spill);
        }

        var shards = new ConcurrentDictionary<(int Chromosome, int Number), MergedSite[]>();
        var summary = CallMerge.Run(study, spills, shardSites, threads, (chromosome, number, counts) =>
        {
            Assert.InRange(counts.SiteCount, 1, shardSites);
            Assert.True(number == 0 || shards.ContainsKey((chromosome.Index, number - 1)));
            Assert.True(shards.TryAdd((chromosome.Index, number), SitesOf(chromosome, counts)));
        }).Summary;

        MergedSite[] sites = [.. shards.OrderBy(shard => shard.Key).SelectMany(shard => shard.Value)];
        Assert.DoesNotContain(
            sites.Zip(sites.Skip(1)).Where(pair => pair.First.End is null),
            pair => pair.First.Chromosome == pair.Second.Chromosome && pair.Second.Start < pair.First.Start + 2);
        Assert.DoesNotContain(sites, site => site.Total.All(total => total == 0));
        Assert.All(
            summary.Inputs, input => Assert.Equal(input.Read, input.Kept + input.Merged + input.Dropped.Values.Sum()));
        Assert.Equal(sites.Sum(site => site.Total.Count(total => total > 0)), summary.Inputs.Sum(input => input.Kept));
        return new Ingested(summary, study.Samples, sites);
    }

    private static MergedSite[] SitesOf(Chromosome chromosome, ReadCounts counts)
    {
        static int[] At(int[][] samples, int site) => Array.ConvertAll(samples, sample => sample[site]);
        return [.. counts.Starts.Select((start, site) =>
            new MergedSite(chromosome.Name, start, At(counts.Methylated, site), At(counts.Total, site))
            {
                End = counts.Ends?[site],
            })];
    }
}
