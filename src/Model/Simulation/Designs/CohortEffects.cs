namespace PhyloEpi.Tracks.Model.Simulation.Designs;

/// <summary>Adds to the samples' true levels what their cohort does to them.</summary>
/// <param name="levels">By sample and site.</param>
internal sealed class CohortEffects(
    StudyPlan plan, IReadOnlyList<Sample> samples, Background background, double[][] levels, Random random)
{
    // A donor or a batch shifts this share of the runs, by an amount between these two.
    private const double ShiftedRuns = 0.015;
    private const double LeastShift = 0.2;
    private const double MostShift = 0.5;

    private const double CarrierShare = 0.3;
    private const double CpgsWithVariant = 0.04;
    private const double RarestAllele = 0.05;
    private const double CommonestAllele = 0.5;

    // A female's inactive X is methylated where the active one is not, and a little less elsewhere.
    private const double InactiveXLevel = 0.7;

    private const double GlobalLoss = 0.15;

    private readonly int[][] donors = GroupsOf(samples, sample => sample.Donor);

    public void Apply()
    {
        switch (plan.Cohort)
        {
            case Cohort.Duplicates:
                break;
            case Cohort.GlobalLoss:
                Transform(sample => sample.Node == plan.OddCellType, level => level * (1 - GlobalLoss));
                break;
            case Cohort.CpgVariants:
                AddCpgVariants();
                break;
            case Cohort.SharedVariants:
                AddSharedVariants();
                break;
            case Cohort.CladeBatch:
                AddPrivateEffects([.. donors, .. GroupsOf(samples, sample => sample.Batch)]);
                break;
            default:
                AddPrivateEffects(donors);
                break;
        }

        if (background.IsSexChromosome)
        {
            Transform(sample => sample.Sex == Sex.Female, level => (level + InactiveXLevel) / 2);
        }
    }

    private static int[][] GroupsOf(IReadOnlyList<Sample> samples, Func<Sample, string?> labelOf) =>
    [
        .. Enumerable.Range(0, samples.Count).GroupBy(sample => labelOf(samples[sample])).Select(Enumerable.ToArray),
    ];

    private void AddPrivateEffects(int[][] groups)
    {
        var runs = background.Runs(random);
        foreach (var group in groups)
        {
            foreach (var run in runs.FindAll(_ => random.Chance(ShiftedRuns)))
            {
                Shift(group, run, DrawShift(run));
            }
        }
    }

    // There are as many more variants as leaves each donor the usual number.
    private void AddSharedVariants()
    {
        foreach (var run in background.Runs(random).FindAll(_ => random.Chance(ShiftedRuns / CarrierShare)))
        {
            var shift = DrawShift(run);
            foreach (var donor in Array.FindAll(donors, _ => random.Chance(CarrierShare)))
            {
                Shift(donor, run, shift);
            }
        }
    }

    // A T reads as an unmethylated C, so each copy of it takes away half the level.
    private void AddCpgVariants()
    {
        foreach (var site in Enumerable.Range(0, background.Starts.Length).Where(_ => random.Chance(CpgsWithVariant)))
        {
            var frequency = random.Between(RarestAllele, CommonestAllele);
            foreach (var donor in donors)
            {
                var copies = random.Binomial(2, frequency);
                Array.ForEach(donor, sample => levels[sample][site] *= 1 - copies / 2.0);
            }
        }
    }

    private double DrawShift(Range run)
    {
        var size = random.Between(LeastShift, MostShift);
        return background.Levels[run].Average() > 0.5 ? -size : size;
    }

    private void Shift(int[] group, Range run, double shift)
    {
        foreach (var sample in group)
        {
            foreach (ref var level in levels[sample].AsSpan(run))
            {
                level += shift;
            }
        }
    }

    private void Transform(Func<Sample, bool> isAffected, Func<double, double> change)
    {
        foreach (var sample in Enumerable.Range(0, samples.Count).Where(sample => isAffected(samples[sample])))
        {
            levels[sample] = Array.ConvertAll(levels[sample], level => change(level));
        }
    }
}
