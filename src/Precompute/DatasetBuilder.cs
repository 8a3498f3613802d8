using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Precompute.Changes;
using PhyloEpi.Tracks.Precompute.Checks;
using PhyloEpi.Tracks.Precompute.Context;
using PhyloEpi.Tracks.Precompute.CountFit;
using PhyloEpi.Tracks.Precompute.DenseRegions;
using PhyloEpi.Tracks.Precompute.Enrichment;
using PhyloEpi.Tracks.Precompute.Estimates;
using PhyloEpi.Tracks.Precompute.Hub;
using PhyloEpi.Tracks.Precompute.Ingest;
using PhyloEpi.Tracks.Precompute.PaperFit;
using PhyloEpi.Tracks.Precompute.Publishing;
using PhyloEpi.Tracks.Precompute.Report;
using PhyloEpi.Tracks.Precompute.Sites;
using PhyloEpi.Tracks.Precompute.Tracks;

namespace PhyloEpi.Tracks.Precompute;

/// <summary>
/// From files to a published dataset. <see cref="Build"/> does whatever is not yet done; the other methods do some of
/// it beforehand, so that a cluster can share the work.
/// </summary>
public sealed class DatasetBuilder(BuildOptions options, IBuildProgress progress)
{
    public Dataset Build()
    {
        using var run = new BuildRun(options, progress);
        var sets = new SetFiles(run);
        var dataset = Fitted(run);
        dataset = CheckStage.Run(run, dataset);
        dataset = SiteStage.Run(run, dataset);
        dataset = EstimateStage.Run(run, dataset);
        dataset = ChangeStage.Run(run, dataset);
        dataset = ContextStage.Run(run, dataset);
        dataset = RegionStage.Run(run, dataset);
        dataset = EnrichmentStage.Run(run, dataset, sets);
        dataset = TrackStage.Run(run, dataset);
        dataset = ReportStage.Run(run, dataset);
        dataset = PageStage.Run(run, dataset);
        return Publisher.Publish(run, dataset);
    }

    /// <summary>Checks the inputs, and returns the number of call files.</summary>
    public int Plan()
    {
        using var run = new BuildRun(options, progress, isShared: true);
        _ = new SetFiles(run);
        return run.Study.Files.Count;
    }

    /// <summary>Reads one job's share of the call files.</summary>
    public void Ingest(Job job)
    {
        using var run = new BuildRun(options, progress, isShared: true);
        CallStage.Ingest(run, job);
    }

    /// <summary>Merges the calls and fits the models, and returns the number of files of shards.</summary>
    public int Fit()
    {
        using var run = new BuildRun(options, progress);
        return Fitted(run).ShardsByFile.Count;
    }

    /// <summary>Applies the models to one job's share of the shards.</summary>
    public void Annotate(Job job)
    {
        using var run = new BuildRun(options, progress, isShared: true);
        var dataset = Fitted(run);
        SiteStage.Annotate(run, dataset, job);
        EstimateStage.Annotate(run, dataset, job);
    }

    private static Dataset Fitted(BuildRun run)
    {
        var dataset = CallStage.Run(run);
        dataset = PaperFitStage.Run(run, dataset);
        return CountFitStage.Run(run, dataset);
    }
}
