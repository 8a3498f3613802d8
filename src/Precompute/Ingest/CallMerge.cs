using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <param name="Notes">The assumptions and warnings to show the user.</param>
public sealed record IngestSummary(IReadOnlyList<Sample> Samples, IReadOnlyList<InputAccount> Inputs, IReadOnlyList<string> Notes);

/// <summary>
/// The second half of ingest, which needs all files: it settles their coordinates and joins their calls into sites.
/// </summary>
public static class CallMerge
{
    /// <param name="spillPaths">What <see cref="CallIngest"/> wrote for each of the study's files.</param>
    /// <param name="writeShard">
    /// Gets each shard with its number within the chromosome, from several threads. The arrays are reused once it returns.
    /// </param>
    public static IngestSummary Run(
        Study study, IReadOnlyList<string> spillPaths, int shardSites, int threads, Action<Chromosome, int, ReadCounts> writeShard)
    {
        var spills = new List<Spill>();
        try
        {
            spills.AddRange(spillPaths.Select(path => new Spill(path)));
            ParsedFile[] files = [.. study.Files.Select((file, index) => new ParsedFile(file, spills[index]))];
            var problems = new Problems();
            new CoordinateEvidence(study, problems).Settle(files);
            problems.ThrowIfAny();

            int[] chromosomes = [.. spills.SelectMany(spill => spill.Chromosomes).Distinct().Order()];
            var mergers = new WorkspacePool<ChromosomeMerger>(threads, () => new(study, files, shardSites, writeShard));
            mergers.ForEach(chromosomes, (merger, chromosome) => merger.Merge(study.Genome.Chromosomes[chromosome]));
            return IngestReport.Summarise(study, files, [.. mergers.Idle]);
        }
        finally
        {
            spills.ForEach(spill => spill.Dispose());
        }
    }
}
