using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Context;

/// <summary>Records where each site lies: its neighbours, island, promoter, repeat, gene and conservation.</summary>
internal static class ContextStage
{
    private static readonly InputRole[] Annotation =
        [InputRole.Reference, InputRole.Islands, InputRole.Repeats, InputRole.Conservation, InputRole.Genes];

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var calls = dataset.PartName(DatasetLayout.CallsPart);
        var part = run.Part(DatasetLayout.ContextPart, [calls, .. Annotation.Select(dataset.ChecksumOf)]);
        var sites = dataset.Manifest.Totals.Sites;
        var annotated = run.Make(dataset, part, "Annotating sites", sites, () => Write(run, dataset, part));
        return annotated.WithNotes(part.ReadSummary<List<string>>());
    }

    private static void Write(BuildRun run, Dataset dataset, Part part)
    {
        var files = run.Options.Study;
        List<string> notes = [];
        var genes = new FeatureIndex(Read(files.Genes, AnnotationKind.Genes));
        var islands = new FeatureIndex(Read(files.Islands, AnnotationKind.Islands));
        var repeats = new IntervalSet(Read(files.Repeats, AnnotationKind.Repeats).Select(repeat => repeat.Locus));
        var painter = new ContextPainter(genes, islands, repeats);

        // Conservation only filters dense regions, which need single CpGs.
        using var conservation =
            files.Conservation is { } scores && !dataset.SitesAreRegions ? new SiteConservation(dataset, scores) : null;

        run.ForEach([.. dataset.ShardsByFile.GroupBy(shards => shards[0].Chromosome)], WriteFiles);
        part.Write(DatasetLayout.Genes.Name, stream => FeatureTable.Write(stream, dataset.Genome, genes));
        part.Write(DatasetLayout.Islands.Name, stream => FeatureTable.Write(stream, dataset.Genome, islands));
        notes.AddRange(WhatIsMissing(genes, conservation?.UnscoredSites ?? 0));
        part.WriteSummary(notes);

        IEnumerable<Feature> Read(string? path, AnnotationKind kind) =>
            path is null ? [] : AnnotationFile.Read(path, dataset.Genome, kind, notes);

        // The files that begin on one chromosome, whose sequence is read once for them all.
        void WriteFiles(IEnumerable<IReadOnlyList<Shard>> byFile)
        {
            CpgMap? sequence = null;
            foreach (var shards in byFile)
            {
                part.WriteShards(shards, RowsOf);
            }

            ShardRows RowsOf(Shard shard)
            {
                sequence = shard.Number == 0 ? run.Study.Reference?.ReadCpgs(shard.Chromosome) : sequence;
                using var calls = dataset.OpenCalls(shard);
                var starts = calls.Starts.ToArray();
                var neighbours = dataset.ShardsOf(shard.Chromosome);
                var painted = painter.Paint(shard, starts, calls.Ends.ToArray(), sequence, neighbours);
                run.Progress.Advance(shard.Sites);
                return ContextShard.Rows(shard.Chromosome, starts, conservation?.AddTo(painted, shard) ?? painted);
            }
        }
    }

    private static IEnumerable<string> WhatIsMissing(FeatureIndex genes, int unscoredSites)
    {
        var unstranded = genes.All.Count(gene => gene.Strand == Strand.Unknown);
        if (unstranded > 0)
        {
            yield return $"{unstranded:N0} of the {genes.All.Count:N0} genes have no strand, and so no promoter.";
        }

        if (unscoredSites > 0)
        {
            yield return $"{unscoredSites:N0} sites have no conservation score. A region without any score does not "
                + "pass the filter.";
        }
    }
}
