using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Precompute.Tracks;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>The folder of a simulated study, with the sheet and the tree that <c>build</c> takes.</summary>
public static class SimulatedFolder
{
    public const string SheetFile = "samples.tsv";
    public const string TreeFile = "lineage.nwk";

    private const string Marker = "# simulated by phyloepi: not real data";

    /// <summary>Writes the sheet and the tree, and returns a writer for the samples' reads.</summary>
    internal static CallWriter Create(string folder, LineageTree tree, IReadOnlyList<Sample> samples)
    {
        Claim(folder);
        var tags = TrackPlan.Tags(tree.Names);
        var replicates = samples.Count / tree.Count;
        string[] files = [.. samples.Select((sample, index) => $"{tags[sample.Node]}_{index % replicates + 1}.cov.gz")];

        var hasDonors = samples[0].Donor is not null;
        var header = hasDonors ? "cell_type\tfile\tdonor\tsex\tbatch" : "cell_type\tfile";
        string Origin(Sample sample) =>
            hasDonors ? $"\t{sample.Donor}\t{sample.Sex.ToString().ToLowerInvariant()}\t{sample.Batch}" : "";

        var rows = samples.Zip(files, (sample, file) => $"{tree.Names[sample.Node]}\t{file}{Origin(sample)}\n");
        File.WriteAllText(Path.Combine(folder, SheetFile), $"{header}\n{string.Concat(rows)}{Marker}\n");
        File.WriteAllText(Path.Combine(folder, TreeFile), Newick.Write(tree) + "\n");
        return new CallWriter(folder, tree, files);
    }

    private static void Claim(string folder)
    {
        var sheet = Path.Combine(folder, SheetFile);
        var isOurs = File.Exists(sheet) && File.ReadLines(sheet).Contains(Marker);
        var holdsFiles = Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any();
        if (File.Exists(folder) || (holdsFiles && !isOurs))
        {
            throw InputException.In(folder, "this is not an empty folder or an earlier simulation, so it is left as "
                + "it is. Give a new folder as --out.");
        }

        // An earlier simulation's truth would not be that of the new reads.
        foreach (var truth in Directory.CreateDirectory(folder).GetFiles("truth.*"))
        {
            if (truth.Name is StateWriter.File or SimulatedStudy.ModelFile)
            {
                truth.Delete();
            }
        }
    }
}
