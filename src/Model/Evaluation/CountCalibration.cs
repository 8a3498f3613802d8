using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>
/// The calibration of a count model that is already fitted, on states hidden in a sample of the sites. It is cheap
/// enough for every build, but kinder than <see cref="Evaluator"/>: the parameters were fitted with those states.
/// </summary>
public sealed record CountCalibration(IReadOnlyList<CalibrationBin> Bins, double Error)
{
    private const int SampledStates = 100_000;
    private const int StretchLength = 512;

    /// <summary>Null if nothing can be scored.</summary>
    public static CountCalibration? Of(
        LineageTree tree, CountSource source, CountParameters parameters, CountOptions options)
    {
        // Each stretch stands as a chromosome of its own.
        var sample = CountSource.Of(source.Stretches(SampledStates / tree.Count, StretchLength));
        SiteRange[] ranges = [.. sample.Ranges(CountSource.TileLength)];
        var mask = new Mask(tree, sample, ranges, EvaluationOptions.DefaultSeed, options.Threads);
        var model = new CountModel(tree, mask.Hide(sample), parameters, options);
        var forecasts = Work.Map(ranges, options.Threads, range =>
        {
            var quiz = Quiz.Of(tree, sample.Read(range), range.Chromosome, mask, options.Thresholds);
            var guesses = Imputers.FromCounts(model, range, quiz.Cells);
            return guesses.Select(guess => guess.Chances!.Value).Zip(quiz.Truths);
        });
        var bins = CalibrationBin.Of(forecasts.SelectMany(forecast => forecast));
        return bins.Length == 0 ? null : new CountCalibration(bins, CalibrationBin.ExpectedError(bins));
    }
}
