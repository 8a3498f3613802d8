using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;

namespace PhyloEpi.Tracks.Precompute.Ingest.Comparison;

/// <summary>
/// Finds the files that read well alone but do not measure what the others do: those with other sites, and those whose
/// levels run the other way or bear no relation.
/// </summary>
internal sealed class SampleComparison
{
    private const int EnoughSites = 50;
    private const double HighestLevelOutsideCpgs = 0.1;

    /// <summary>A genome has four times as many GpCs as CpGs.</summary>
    private const double ClearlyMoreSites = 1.5;

    // A flat sample below these levels may have lost all its methylation. Depths pass for low percentages.
    private const double LowestFlatLevel = 0.15;
    private const double LowestFlatLevelWithoutCounts = 0.05;

    private readonly (string Name, SampleColumns Columns)[] samples;
    private readonly StudyFile[] fileOf;
    private readonly long[] places;
    private readonly float[][] levels;
    private readonly int[][] covered;
    private readonly List<Finding> flags = [];

    private SampleComparison(Study study, SiteSample sites)
    {
        samples = [.. study.Files.SelectMany(
            file => file.Layout.Samples, (file, sample) => (NameOf(study, file, sample), sample))];
        fileOf = [.. study.Files.SelectMany(file => file.Layout.Samples, (file, _) => file)];
        places = sites.SitePlaces();
        levels = sites.Levels();
        covered = Array.ConvertAll(levels, CoveredSites);
    }

    /// <returns>The warnings that name the cause, and the flags that go with them.</returns>
    public static (IReadOnlyList<string> Warnings, IReadOnlyList<Finding> Flags) Run(Study study, SiteSample sites)
    {
        if (study.Samples.Count < 2)
        {
            return ([], []);
        }

        var comparison = new SampleComparison(study, sites);
        return (comparison.Warnings(), comparison.flags);
    }

    private static string NameOf(Study study, StudyFile file, SampleColumns sample) => sample.Label switch
    {
        "" => file.Name,
        var label when study.Files is [{ Layout.Rows: not SiteUnit.Cpg }] => label,
        var label => $"{file.Name} ({label})",
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CoveredSites(float[] levels)
    {
        var sites = new List<int>();
        for (var site = 0; site < levels.Length; site++)
        {
            if (!float.IsNaN(levels[site]))
            {
                sites.Add(site);
            }
        }

        return [.. sites];
    }

    private static string Percent(double share) => $"{100 * share:F0}%";

    private List<string> Warnings()
    {
        int[] judged = [.. Enumerable.Range(0, samples.Length).Where(sample => covered[sample].Length >= EnoughSites)];
        if (Groups(judged).MaxBy(group => group.Members.Count) is not { } main)
        {
            return [];
        }

        // A sparse sample may fit a group only once that has grown.
        int[] outsiders = [.. judged.Except(main.Members).Where(sample => !main.Fits(covered[sample]))];
        Flag(outsiders, SampleFault.Disjoint, "has few sites in common with the other samples.");
        var onSites = outsiders.GroupBy(sample => OtherSites(sample, main))
            .Select(alike => $"{Names(alike)}: {alike.Key}");
        return [.. onSites, .. OnLevels([.. judged.Except(outsiders)])];
    }

    private List<SiteGroup> Groups(int[] judged)
    {
        var groups = new List<SiteGroup>();
        foreach (var sample in judged)
        {
            var group = groups.Find(group => group.Fits(covered[sample]));
            if (group is null)
            {
                group = new SiteGroup(places);
                groups.Add(group);
            }

            group.Add(sample, covered[sample]);
        }

        return groups;
    }

    private string OtherSites(int sample, SiteGroup main)
    {
        var sites = covered[sample];
        var chromosomes = sites.Select(site => Places.ChromosomeOf(places[site]));
        if (!chromosomes.Intersect(main.CoveredPlaces.Select(Places.ChromosomeOf)).Any())
        {
            return $"no chromosome in common with {Names(main.Members)}, so nothing can be compared. If the calls were "
                + "split by chromosome, join each sample's files.";
        }

        var cause = sites switch
        {
            _ when sites.Average(site => levels[sample][site]) < HighestLevelOutsideCpgs =>
                "It is hardly methylated, so it is probably of another context (CHG or CHH) or of 6mA.",
            _ when sites.Length > ClearlyMoreSites * main.SiteCount =>
                "It has more sites than they, so it is probably of another context, such as NOMe-seq's GpC, or else "
                + "for another assembly.",
            _ => "It is probably for another assembly, or else of another context, such as GpC.",
        };
        return $"only {Percent((double)main.Shared(sites) / sites.Length)} of the sites in common with "
            + $"{Names(main.Members)}, about as many as by chance. {cause} --reference would tell.";
    }

    private IEnumerable<string> OnLevels(int[] related)
    {
        // The guide is the sample with the most sites of both kinds.
        var guide = related.MaxBy(sample => Contrast.Of(levels[sample], levels[sample]).Sites);
        var contrasts = related.ToDictionary(sample => sample, sample => Contrast.Of(levels[sample], levels[guide]));
        int[] alike = [.. related.Where(sample => contrasts[sample].Follows)];
        int[] opposite = [.. related.Where(sample => contrasts[sample].IsOpposite)];
        if (opposite is not [])
        {
            var (fewer, more) = opposite.Length <= alike.Length ? (opposite, alike) : (alike, opposite);
            Flag(fewer, SampleFault.Inverted, "is methylated where the other samples are not.");
            yield return Inverted(fewer, more);
        }

        // The probes or regions of one table may be markers, chosen so that its columns do not follow each other.
        bool IsBesideGuide(int sample) => fileOf[sample] == fileOf[guide] && fileOf[guide].Layout.Rows != SiteUnit.Cpg;
        int[] flat = [.. related.Where(sample => !IsBesideGuide(sample) && IsUnrelated(sample, contrasts[sample]))];

        // Unless another sample bears the guide out, the guide may be the odd one.
        if (flat is not [] && alike.Length > 1)
        {
            yield return $"{Names(flat)}: the levels are no higher where {Names(alike)} are methylated than where they "
                + "are not. Check that the values are methylation, and not read depths or another signal.";
        }
    }

    private bool IsUnrelated(int sample, Contrast contrast)
    {
        var lowest = samples[sample].Columns.HasCounts ? LowestFlatLevel : LowestFlatLevelWithoutCounts;
        return contrast.IsFlat && contrast.AtUnmethylated >= lowest;
    }

    private void Flag(int[] some, SampleFault flag, string evidence) =>
        flags.AddRange(some.Select(sample => new Finding(sample, flag, evidence)));

    private string Inverted(int[] fewer, int[] more)
    {
        var remedy = fewer.All(sample => samples[sample].Columns.Request.IsInverted)
            ? "Take inverted out of the sheet's format column."
            : "TAPS calls read as bisulfite are so, and so are swapped columns. Put inverted in the sheet's format "
                + "column for the samples whose values are the unmethylated share.";
        return $"{Names(fewer)}: the levels are the opposite of those of {Names(more)}, so most changes between them "
            + $"are false. {remedy}";
    }

    private string Names(IEnumerable<int> some) => Wording.List(some.Select(sample => samples[sample].Name));
}
