using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Noise;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>All that makes a study's samples differ besides its changes, learnt from a sample of its sites.</summary>
internal sealed record LearntNoise(StudyDesign Design, StudyNoise Noise, EffectRates Rates, SampledStretch[] Stretches)
{
    private const float LikelyEffect = 0.5f;

    public static LearntNoise From(StudyDesign design, ReadCounts[] stretches, SampleTrend[] trends, int threads)
    {
        // Regional effects inflate the first estimate of the reads' scatter, so it is made again without them.
        var rough = Search(design, Scatter(design, stretches, trends), EffectRates.Starting(design), stretches, threads);
        var quiet = Array.ConvertAll(rough.Stretches, stretch => WithoutEffects(design, stretch));
        return Search(design, Scatter(design, quiet, trends), rough.Rates, stretches, threads);
    }

    private static StudyNoise Scatter(StudyDesign design, ReadCounts[] stretches, SampleTrend[] trends)
    {
        var (byNode, correlation) = NoiseFit.Fit(design.Tree, design.Samples, stretches);
        return new StudyNoise([.. design.Samples.Select(sample => byNode[sample.Node])], correlation, trends);
    }

    private static LearntNoise Search(
        StudyDesign design, StudyNoise noise, EffectRates assumed, ReadCounts[] stretches, int threads)
    {
        var finders = new WorkspacePool<EffectFinder>(threads, () => new EffectFinder(design, noise));
        var searched = finders.Map(stretches, (finder, reads) =>
        {
            var sites = new SiteLevels(reads, noise);
            return new SampledStretch(reads, sites.Pooled, finder.Find(sites, assumed));
        });
        GroupEffect[] effects = [.. searched.SelectMany(stretch => stretch.Effects)];
        var rates = EffectRates.From(design, effects, stretches.Sum(reads => reads.SiteCount));
        return new LearntNoise(design, noise, rates, searched);
    }

    private static ReadCounts WithoutEffects(StudyDesign design, SampledStretch stretch)
    {
        var totals = Array.ConvertAll(stretch.Reads.Total, row => row.ToArray());
        var regional = stretch.Effects
            .Where(effect => effect.Chance >= LikelyEffect && effect.Run.IsRegion);
        foreach (var effect in regional)
        {
            foreach (var sample in design.Groups[effect.Group].Members)
            {
                Array.Clear(totals[sample], effect.Run.First, effect.Run.Count);
            }
        }

        return stretch.Reads with { Total = totals };
    }
}
