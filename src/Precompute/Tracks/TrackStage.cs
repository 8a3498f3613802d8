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
        var changes = dataset.PartName(DatasetLayout.Changes.Part);
        dataset = Write(run, dataset, "site", SiteTracks.Of(dataset), dataset.PartName(DatasetLayout.SitesPart));
        dataset = Write(run, dataset, "region", RegionTracks.Of(dataset), dataset.PartName(DatasetLayout.Regions.Part), changes);
        return dataset.HasCountModel
            ? Write(run, dataset, "count", CountTracks.Of(dataset), dataset.PartName(DatasetLayout.EstimatesPart), changes)
            : dataset;
    }

    private static Dataset Write(BuildRun run, Dataset dataset, string group, IEnumerable<TrackPlan> planned, params string?[] sources)
    {
        TrackPlan[] plans = [.. planned];
        var tags = TrackPlan.Tags(dataset.Tree.Names);
        var part = run.Part($"{group}-tracks", sources);
        var threads = (int)Math.Clamp(MostZoomBytes / (ZoomBytesPerSite * dataset.Manifest.Totals.Sites), 1, run.Options.Threads);
        dataset = run.Make(dataset, part, $"Writing {group} tracks", plans.Length, () => Work.For(plans.Length, threads, index =>
        {
            if (plans[index].FileIn(tags) is var file && !part.Has(file))
            {
                part.Write(file, plans[index].Write);
                Memory.Release();
            }

            run.Progress.Advance(1);
        }));

        var tracks = plans.Select(plan =>
        {
            var file = new PartFile(part.Role, plan.FileIn(tags));
            return plan.ToTrack(dataset, tags, dataset.Manifest.PathOf(file)!, new FileInfo(part.FinalPath(file.Name)).Length);
        });
        return dataset.With(manifest => manifest with { Tracks = [.. manifest.Tracks.Concat(tracks).OrderBy(track => track.Kind)] });
    }
}
