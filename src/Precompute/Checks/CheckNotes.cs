using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Precompute.Checks;

/// <summary>What the checks of the samples and the tree found, in sentences.</summary>
public static class CheckNotes
{
    private const int MostNotes = 30;
    private const double GoodSupport = 0.9;

    public static IEnumerable<string> OnSamples(
        SampleCheck check, IReadOnlyList<Sample> samples, IReadOnlyList<SampleSource> sources)
    {
        var notes = check.Findings.Select(finding =>
            $"{samples[finding.Sample].Name} ({sources[finding.Sample]}) has the flag '{finding.Flag.Word()}': "
            + $"it {finding.Evidence} {finding.Advice()}");
        return Few(notes, "flags are in `query --table samples`");
    }

    public static IEnumerable<string> OnBranches(IReadOnlyList<BranchCheck> branches, LineageTree tree)
    {
        var misplaced =
            from branch in branches
            where branch.BetterParent is not null
            select $"{tree.Names[branch.Branch]} fits decisively better under {tree.Names[branch.BetterParent!.Value]} "
                + $"than under {tree.Names[tree.Parent(branch.Branch)]}. Check the tree, though likeness is no "
                + "proof of descent.";
        var sisters =
            from branch in branches
            where branch.SharesAncestorWith.Count > 0 && branch.SharesAncestorWith.All(sister => sister > branch.Branch)
            let names = branch.SharesAncestorWith.Prepend(branch.Branch).Select(node => tree.Names[node])
            select $"{string.Join(", ", names.SkipLast(1))} and {names.Last()} change together, as an unsampled "
                + $"ancestor between them and {tree.Names[tree.Parent(branch.Branch)]} would make them. Adding one "
                + "to the tree lists such changes once.";
        return Few(misplaced.Concat(sisters), "doubts are in `query --table branches`");
    }

    /// <summary>How many samples are flagged, and what the check could not see.</summary>
    public static string Verdict(SampleCheck check, IReadOnlyList<Sample> samples, LineageTree tree)
    {
        string[] flagged = [.. check.Flagged().Select(sample => samples[sample].Name)];
        List<string> parts =
        [
            flagged is []
                ? $"none of {samples.Count} flagged"
                : $"{flagged.Length} of {samples.Count} FLAGGED ({Wording.List(flagged)})",
        ];
        string[] alike =
        [
            .. from node in Enumerable.Range(0, tree.Count)
               from other in check.TooAlike[node]
               where node < other
               select $"{tree.Names[node]}/{tree.Names[other]}",
        ];
        if (alike is not [])
        {
            parts.Add($"too alike to show a swap: {Wording.List(alike)}");
        }

        var cellTypes = samples.CountBy(sample => sample.Node).ToList();
        var lone = cellTypes.FindAll(cellType => cellType.Value == 1).ConvertAll(cellType => tree.Names[cellType.Key]);
        if (lone.Count > 0)
        {
            var which = lone.Count < cellTypes.Count ? $" of {Wording.List(lone)}" : "";
            parts.Add($"without replicates{which}, mixtures and swaps between relatives go unseen");
        }

        if (check.Uncompared.Count > 0)
        {
            var names = check.Uncompared.Select(sample => samples[sample].Name);
            parts.Add($"too few shared sites to check {Wording.List(names)}");
        }

        return string.Join("; ", parts);
    }

    public static string Verdict(IReadOnlyList<BranchCheck> branches, LineageTree tree)
    {
        var tested = branches.Where(branch => branch.Support is not null).ToList();
        var supported = tested.Count(branch => branch.Support >= GoodSupport);
        var doubted = branches.Where(branch => branch.BetterParent is not null)
            .Select(branch => tree.Names[branch.Branch]).ToList();
        var doubts = doubted is [] ? "none doubted" : $"{doubted.Count} DOUBTED ({Wording.List(doubted)})";
        return tested is []
            ? "no branch could be tested"
            : $"{supported} of {tested.Count} testable branches have a support of {GoodSupport} or more; {doubts}";
    }

    private static string[] Few(IEnumerable<string> notes, string where)
    {
        string[] all = [.. notes];
        return all.Length <= MostNotes + 1 ? all : [.. all[..MostNotes], $"{all.Length - MostNotes} more {where}."];
    }
}
