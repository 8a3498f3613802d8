using PhyloEpi.Tracks.Model.Noise.Platforms;

namespace PhyloEpi.Tracks.Model.Noise;

internal enum GroupKind
{
    Donor,

    /// <summary>One of the sheet's batches, or a platform.</summary>
    Batch,
    Sex,

    /// <summary>One of a donor's several samples.</summary>
    Sample,
}

/// <summary>Samples that can be shifted together at a place, for a reason that is not the lineage.</summary>
/// <param name="Members">Ascending.</param>
internal sealed record SampleGroup(GroupKind Kind, int[] Members)
{
    /// <summary>Every way in which the sheet divides the samples. Each division is listed once.</summary>
    public static SampleGroup[] AllOf(IReadOnlyList<Sample> samples)
    {
        SampleGroup[] all =
        [
            .. Donors(samples),
            .. By(GroupKind.Batch, samples, sample => sample.Batch),
            .. By(GroupKind.Batch, samples, sample => Platform.Of(sample).ToString()),
            .. By(GroupKind.Sex, samples, sample => sample.Sex == Sex.Unknown ? null : sample.Sex.ToString()),
            .. samples.Select((_, sample) => new SampleGroup(GroupKind.Sample, [sample])),
        ];
        return
        [
            .. all.Where(group => group.Members.Length < samples.Count)
                .OrderBy(group => group.Kind)
                .ThenBy(group => group.Members.Length)
                .DistinctBy(group => DivisionOf(group.Members, samples.Count)),
        ];
    }

    /// <summary>A sample whose donor is not given is taken for an individual of its own.</summary>
    public static IEnumerable<SampleGroup> Donors(IReadOnlyList<Sample> samples)
    {
        var unnamed = Enumerable.Range(0, samples.Count).Where(sample => samples[sample].Donor is null);
        return By(GroupKind.Donor, samples, sample => sample.Donor)
            .Concat(unnamed.Select(sample => new SampleGroup(GroupKind.Donor, [sample])));
    }

    /// <summary>
    /// The same text for some samples as for all the others, since only their difference can be seen.
    /// </summary>
    public static string DivisionOf(IEnumerable<int> members, int sampleCount)
    {
        var inside = members.ToHashSet();
        var firstIsInside = inside.Contains(0);
        return new string(Arrays.Of(sampleCount, sample => inside.Contains(sample) == firstIsInside ? 'a' : 'b'));
    }

    private static IEnumerable<SampleGroup> By(
        GroupKind kind, IReadOnlyList<Sample> samples, Func<Sample, string?> labelOf) =>
        Enumerable.Range(0, samples.Count)
            .GroupBy(sample => labelOf(samples[sample]))
            .Where(members => members.Key is not null)
            .Select(members => new SampleGroup(kind, [.. members]));
}
