using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Ingest.Comparison;
using PhyloEpi.Tracks.Precompute.Ingest.Merging;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;
using PhyloEpi.Tracks.Precompute.PaperFit;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Takes a shard, from any thread. Its arrays are reused once the call returns.</summary>
/// <param name="number">The shard's place within its chromosome.</param>
internal delegate void ShardWriter(Chromosome chromosome, int number, ReadCounts counts);

/// <param name="Notes">The assumptions and warnings to show the user.</param>
internal sealed record IngestSummary(IReadOnlyList<InputAccount> Inputs, IReadOnlyList<string> Notes)
{
    /// <inheritdoc cref="Manifest.Warnings"/>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The disjoint and the inverted samples.</summary>
    public IReadOnlyList<Finding> Flags { get; init; } = [];

    /// <summary>See <see cref="ThresholdAdvice.Histogram"/>.</summary>
    public int[] LevelHistogram { get; init; } = [];
}

/// <param name="Layouts">Each file's, with what the evidence has settled.</param>
/// <param name="Stretches">The reads of an evenly spread sample of the sites, in the genome's order.</param>
/// <param name="Disagree">Whether comparing the samples added to the notes.</param>
internal sealed record MergedCalls(
    IngestSummary Summary, IReadOnlyList<CallLayout> Layouts, IReadOnlyList<ReadCounts> Stretches, bool Disagree)
{
    /// <summary>Those of all arrays, in the genome's order.</summary>
    public required IEnumerable<(Locus Site, string Id)> Probes { get; init; }
}

/// <summary>
/// The second half of ingest, which needs all files: it settles their coordinates, joins their calls into sites, and
/// compares the samples.
/// </summary>
internal static class CallMerge
{
    /// <param name="spillPaths">What <see cref="CallIngest"/> wrote for each of the study's files.</param>
    public static MergedCalls Run(
        Study study, IReadOnlyList<string> spillPaths, int shardSites, int threads, ShardWriter writeShard)
    {
        var spills = new List<Spill>();
        try
        {
            spills.AddRange(spillPaths.Select(path => new Spill(path)));
            ParsedFile[] files = [.. study.Files.Zip(spills, (file, spill) => new ParsedFile(file, spill))];
            CoordinateEvidence.Settle(study, files);
            return Merge(study, files, shardSites, threads, writeShard);
        }
        finally
        {
            spills.ForEach(spill => spill.Dispose());
        }
    }

    private static MergedCalls Merge(
        Study study, ParsedFile[] files, int shardSites, int threads, ShardWriter writeShard)
    {
        var sample = new SiteSample(study.Samples.Count);
        void Write(Chromosome chromosome, int number, ReadCounts counts)
        {
            sample.Add(chromosome, counts);
            writeShard(chromosome, number, counts);
        }

        int[] chromosomes = [.. files.SelectMany(file => file.Spill.Chromosomes).Distinct().Order()];
        var mergers = new WorkspacePool<ChromosomeMerger>(threads, () => new(study, files, shardSites, Write));
        mergers.ForEach(chromosomes, (merger, chromosome) => merger.Merge(study.Genome.Chromosomes[chromosome]));

        var summary = IngestReport.Summarise(study, files, [.. mergers.Idle]);
        var (findings, flags) = SampleComparison.Run(study, sample);
        var stretches = sample.AutosomalStretches(study.Genome);
        summary = summary with
        {
            Notes = [.. summary.Notes, .. findings],
            Flags = flags,
            LevelHistogram = ThresholdAdvice.Histogram(stretches),
        };
        return new MergedCalls(summary, [.. files.Select(file => file.SettledLayout)], stretches, findings.Count > 0)
        {
            Probes = ProbesOf([.. files.Where(file => file.Layout.Rows == SiteUnit.Probe)], study.Genome),
        };
    }

    private static IEnumerable<(Locus, string)> ProbesOf(ParsedFile[] arrays, Genome genome)
    {
        var probes = arrays.SelectMany(file =>
            file.Rows.Starts.Zip(file.Rows.Probes, (start, id) => (Place: start - file.FirstBase!.Value, Id: id)));
        var ordered = arrays is [_]
            ? probes
            : probes.Distinct().OrderBy(probe => probe.Place).ThenBy(probe => probe.Id, StringComparer.Ordinal);
        Locus SiteAt(long place) =>
            new(genome.Chromosomes[Places.ChromosomeOf(place)], Interval.OfSite(Places.PositionOf(place)));
        return ordered.Select(probe => (SiteAt(probe.Place), probe.Id));
    }
}
