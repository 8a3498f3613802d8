using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>All that makes a study's samples differ besides its changes, learnt from a sample of its sites.</summary>
internal sealed record LearntNoise(StudyDesign Design, StudyNoise Noise, JumpRates Rates, SampledStretch[] Stretches)
{
    private const float LikelyEffect = 0.5f;

    public static LearntNoise From(StudyDesign design, ReadCounts[] stretches, SampleTrend[] trends, int threads)
    {
        // Regional effects inflate the first estimate of the reads' scatter, so it is made again without them.
        var roughNoise = Scatter(design, stretches, trends);
        var rough = Survey(design, roughNoise, JumpRates.Starting(design), stretches, threads);
        var quiet = Array.ConvertAll(rough.Stretches, stretch => WithoutEffects(design, stretch));
        return Survey(design, Scatter(design, quiet, trends), rough.Rates, stretches, threads);
    }

    private static StudyNoise Scatter(StudyDesign design, ReadCounts[] stretches, SampleTrend[] trends)
    {
        var (byNode, correlation) = NoiseFit.Fit(design.Tree, design.Samples, stretches);
        return new StudyNoise([.. design.Samples.Select(sample => byNode[sample.Node])], correlation, trends);
    }

    private static LearntNoise Survey(
        StudyDesign design, StudyNoise noise, JumpRates assumed, ReadCounts[] stretches, int threads)
    {
        var surveys = new WorkspacePool<StretchSurvey>(threads, () => new StretchSurvey(design, noise, assumed));
        var surveyed = surveys.Map(stretches, (survey, reads) => survey.Survey(reads));
        return new LearntNoise(design, noise, JumpRates.From(design, surveyed), surveyed);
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
