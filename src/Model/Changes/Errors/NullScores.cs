using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Noise;
using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>
/// The scores of the changes that the search finds in a <see cref="NullStudy"/>. Changes with a caveat have a null of
/// their own: they claim only that the two sides of the branch differ, be it through donor, sex or batch.
/// </summary>
internal sealed class NullScores(LearntNoise learnt, DesignCaveats caveats, LevelNoise levels, CountOptions options)
{
    // The sample is redrawn several times, to see far enough into the null's tail.
    private const int MinDraws = 6;
    private const int MaxDraws = 32;
    private const int StudySitesPerNullSite = 32;

    private readonly CountSource source = levels.Source;
    private readonly NullStudy study = new(learnt.Design, learnt.Noise, levels.Freedom);
    private readonly Dictionary<bool, BranchChange[]> foundBySparing = [];
    private readonly double studyOverSample =
        (double)levels.Source.SiteCount / learnt.Stretches.Sum(stretch => stretch.Reads.SiteCount);

    private int Draws => (int)Math.Clamp(studyOverSample / StudySitesPerNullSite, MinDraws, MaxDraws);

    public FalseDiscoveries For(Stratum stratum)
    {
        var sparesMimics = stratum.HasCaveat && learnt.Design.Mimics.Any();
        if (!foundBySparing.TryGetValue(sparesMimics, out var found))
        {
            found = Search(sparesMimics);
            foundBySparing[sparesMimics] = found;
        }

        var alike = found.Where(change => Stratum.Of(change) == stratum);
        return new FalseDiscoveries(alike.Select(change => change.Strength), studyOverSample / Draws);
    }

    private BranchChange[] Search(bool sparesMimics)
    {
        var minChange = (float)options.MinChange;
        var noise = StudyNoise.WithoutTrends(learnt.Noise.Dispersions, learnt.Noise.Correlation);
        var finders = new WorkspacePool<ChangeFinder>(
            options.Threads, () => new ChangeFinder(learnt.Design, noise, learnt.Rates, minChange));
        var join = new ChangeJoin(learnt.Design.Tree, minChange);
        var shareOnXAndY = (double)source.SexChromosomes.Sum(index => source.SiteCounts[index]) / source.SiteCount;
        var found = finders.Map(Arrays.Of(Draws * learnt.Stretches.Length, seed => seed), (finder, seed) =>
        {
            var reads = study.Draw(learnt.Stretches[seed % learnt.Stretches.Length], sparesMimics, seed);

            // Caveats differ on X and Y, so as much of the null stands for them as of the study.
            var isOnXOrY = Mixer.Uniform(seed, 1) < shareOnXAndY;
            return join.Join(finder.Find(reads, new SiteRange(0, 0, reads.SiteCount), isOnXOrY))
                .ConvertAll(change => caveats.Mark(change, isOnXOrY));
        });
        return [.. found.SelectMany(changes => changes)];
    }
}

/// <summary>The changes among which false discoveries are controlled together.</summary>
internal readonly record struct Stratum(ChangeKind Kind, bool HasCaveat)
{
    public static Stratum Of(BranchChange change) => new(change.Kind, change.Caveats != Caveats.None);
}
