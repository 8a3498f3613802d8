using PhyloEpi.Tracks.Model.Changes.Design;
using PhyloEpi.Tracks.Model.Noise;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>A group's distance from the other samples at a place.</summary>
/// <param name="Others">The mean angle of those.</param>
internal readonly record struct GroupShift(int Group, float Angle, float Others, float Variance)
{
    public float Evidence => Angle * Angle / Variance;

    public float AsLevel => AngleScale.LevelOf(Others + Angle) - AngleScale.LevelOf(Others);
}

/// <summary>
/// Proposes shifts for donors, batches and sexes that span several cell types. Those do not fit into the tree, so each
/// proposal is taken out of the samples and the tree is judged on what is left.
/// </summary>
internal static class GroupShifts
{
    public const int MostGroups = 8;

    private const float MinEvidence = 3 * 3;
    private const int RefittingRounds = 4;

    /// <summary>No shift, then the clearest, then the two clearest, and so on.</summary>
    public static List<GroupShift[]> Propose(StudyDesign design, PlaceLevels place, PlacePrior prior)
    {
        List<GroupShift[]> proposals = [[]];
        while (design.Spanning.Length > 0 && proposals.Count <= MostGroups)
        {
            var shifts = proposals[^1];
            var angles = Remove(design, place, shifts);
            var clearest = design.Spanning
                .Where(group => prior.AllowsEffectOf(group) && shifts.All(shift => shift.Group != group))
                .Select(group => Measure(design, place, angles, group))
                .Where(shift => shift.Evidence >= MinEvidence)
                .OrderByDescending(shift => shift.Evidence)
                .Take(1);
            GroupShift[] extended = [.. shifts, .. clearest];
            if (extended.Length == shifts.Length)
            {
                break;
            }

            Refit(design, place, extended);
            proposals.Add(extended);
        }

        return proposals;
    }

    /// <summary>The samples' angles without the shifts.</summary>
    public static float[] Remove(StudyDesign design, PlaceLevels place, GroupShift[] shifts)
    {
        if (shifts.Length == 0)
        {
            return place.Angles;
        }

        float[] angles = [.. place.Angles];
        foreach (var shift in shifts)
        {
            foreach (var sample in design.Groups[shift.Group].Members)
            {
                angles[sample] -= shift.Angle;
            }
        }

        return angles;
    }

    /// <summary>The log of the prior chance that these groups, and no others, are shifted by about so much.</summary>
    public static double LogPrior(StudyDesign design, GroupShift[] shifts, float[] rates)
    {
        var logPrior = 0.0;
        foreach (var group in design.Spanning)
        {
            logPrior += Math.Log(1 - rates[group]);
        }

        foreach (var shift in shifts)
        {
            var odds = rates[shift.Group] / (1 - rates[shift.Group]);
            var shareOfShiftsThatFit = Math.Sqrt(Math.Tau * shift.Variance) / (AngleScale.Highest - AngleScale.Lowest);
            logPrior += Math.Log(odds * Math.Min(1, shareOfShiftsThatFit));
        }

        return logPrior;
    }

    private static void Refit(StudyDesign design, PlaceLevels place, GroupShift[] shifts)
    {
        for (var round = 0; round < RefittingRounds && shifts.Length > 1; round++)
        {
            for (var index = 0; index < shifts.Length; index++)
            {
                shifts[index] = shifts[index] with { Angle = 0 };
                shifts[index] = Measure(design, place, Remove(design, place, shifts), shifts[index].Group);
            }
        }
    }

    private static GroupShift Measure(StudyDesign design, PlaceLevels place, float[] angles, int group)
    {
        var precision = 0.0;
        var sum = 0.0;
        foreach (var sample in design.Groups[group].Members)
        {
            precision += place.Precisions[sample];
            sum += (double)place.Precisions[sample] * angles[sample];
        }

        var otherPrecision = -precision;
        var otherSum = -sum;
        for (var sample = 0; sample < angles.Length; sample++)
        {
            otherPrecision += place.Precisions[sample];
            otherSum += (double)place.Precisions[sample] * angles[sample];
        }

        // One read has a precision of about 4, so less than 1 is no read.
        if (Math.Min(precision, otherPrecision) < 1)
        {
            return new GroupShift(group, Angle: 0, Others: 0, float.PositiveInfinity);
        }

        var others = otherSum / otherPrecision;
        var variance = 1 / precision + 1 / otherPrecision;
        return new GroupShift(group, (float)(sum / precision - others), (float)others, (float)variance);
    }
}
