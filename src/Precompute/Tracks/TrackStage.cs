using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute.Tracks;

/// <summary>
/// Writes the bigWig and bigBed files, in groups, so that a change to the regions leaves the large ones as they are.
/// </summary>
internal static class TrackStage
{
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
        dataset = run.Make(dataset, part, $"Writing {group} tracks", plans.Length, () => run.ForEach(plans, plan =>
        {
            if (!part.Has(plan.FileIn(tags)))
            {
                part.Write(plan.FileIn(tags), plan.Write);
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
