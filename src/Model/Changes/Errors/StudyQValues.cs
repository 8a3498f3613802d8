namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>The q-value of each of a study's candidates, among those of its stratum.</summary>
internal sealed class StudyQValues
{
    // In the order of the strengths.
    private readonly Dictionary<Stratum, (float[] Strengths, double[] QValues)> byStratum = [];

    public StudyQValues(BranchChange[][] byChromosome, NullScores nulls)
    {
        var candidates = byChromosome.SelectMany(changes => changes);
        foreach (var (stratum, count) in candidates.CountBy(Stratum.Of))
        {
            var strengths = new float[count];
            var scores = new float[count];
            var done = 0;
            foreach (var changes in byChromosome)
            {
                foreach (ref readonly var change in changes.AsSpan())
                {
                    if (Stratum.Of(change) == stratum)
                    {
                        strengths[done] = change.Strength;
                        scores[done++] = change.Score;
                    }
                }
            }

            Array.Sort(strengths, scores);
            byStratum[stratum] = (strengths, nulls.For(stratum).QValues(strengths, scores));
        }
    }

    public double Of(in BranchChange change)
    {
        var (strengths, qValues) = byStratum[Stratum.Of(change)];
        return qValues[strengths.AsSpan().BinarySearch(change.Strength)];
    }
}
