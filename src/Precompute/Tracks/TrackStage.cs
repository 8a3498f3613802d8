using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>
/// Writes the bigWig and bigBed files, in groups, so that a change to the regions leaves the large ones as they are.
/// </summary>
internal static class TrackStage
{
    // A track holds its finest zoom level until it ends, so a whole genome cannot give every processor one.
    private const long ZoomBytesPerSite = 6;
    private const long MostZoomBytes = 1500 << 20;

    public static Dataset Run(BuildRun run, Dataset dataset)
    {
        var sites = dataset.PartName(DatasetLayout.SitesPart);
        var regions = dataset.PartName(DatasetLayout.Regions.Part);
        var estimates = dataset.PartName(DatasetLayout.EstimatesPart);
        var changes = dataset.PartName(DatasetLayout.Changes.Part);

        dataset = WriteGroup(run, dataset, "site", [.. SiteTracks.Of(dataset)], sites);
        dataset = WriteGroup(run, dataset, "region", [.. RegionTracks.Of(dataset)], regions, changes);
        if (dataset.HasCountModel)
        {
            dataset = WriteGroup(run, dataset, "count", [.. CountTracks.Of(dataset)], estimates, changes);
        }

        return dataset;
    }

    private static Dataset WriteGroup(
        BuildRun run, Dataset dataset, string group, TrackPlan[] plans, params string?[] sources)
    {
        var tags = TrackPlan.Tags(dataset.Tree.Names);
        var part = run.Part($"{group}-tracks", sources);
        var tracksThatFit = MostZoomBytes / (ZoomBytesPerSite * dataset.Manifest.Totals.Sites);
        var threads = (int)Math.Clamp(tracksThatFit, 1, run.Options.Threads);
        dataset = run.Make(dataset, part, $"Writing {group} tracks", plans.Length, () =>
            Work.For(plans.Length, threads, WriteTrack));

        Track[] tracks = [.. dataset.Manifest.Tracks.Concat(plans.Select(Describe)).OrderBy(track => track.Kind)];
        return dataset.With(manifest => manifest with { Tracks = tracks });

        void WriteTrack(int index)
        {
            var file = plans[index].FileIn(tags);
            if (!part.Has(file))
            {
                part.Write(file, plans[index].Write);
                Memory.Release();
            }

            run.Progress.Advance(1);
        }

        Track Describe(TrackPlan plan)
        {
            var file = plan.FileIn(tags);
            return plan.ToTrack(dataset, tags, DatasetLayout.PathOf(part.Name, file), part.Finished.Files[file].Bytes);
        }
    }
}
