using System.Security.Cryptography;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Pipeline.Tests.Build;

/// <summary>Runs <c>phyloepi build</c> on the public data, on simulations and on studies of a few lines.</summary>
internal static class Builds
{
    public static string[] Blood =>
    [
        "--samples", Repository.SharedData("bock2012/samples.tsv"),
        "--tree", Repository.SharedData("bock2012/lineage.nwk"),
        "--genome", "mm9",
    ];

    /// <summary>Simulates a study of a stem cell and two children, and returns the options that name it.</summary>
    public static string[] Simulated(TempFolder folder, int sites = 3000, params string[] more)
    {
        var tree = folder.Write("three.nwk", "(Left,Right)Stem;");
        Command.PhyloEpi(["simulate", "--sites", $"{sites}", "--tree", tree, "--out", folder["calls"], .. more])
            .Succeeded();
        return ["--samples", folder["calls/samples.tsv"], "--tree", tree, "--genome", "mm9"];
    }

    /// <summary>
    /// A parent and a child with the given sites, each site methylated in the parent and the other way in every second
    /// child.
    /// </summary>
    public static string[] Tiny(
        TempFolder folder, IEnumerable<(string Chromosome, int Start)> sites, string genome = "mm9")
    {
        folder.Write("parent.cov", string.Concat(sites.Select(site => Row(site, 9))));
        folder.Write("child.cov", string.Concat(sites.Select((site, index) => Row(site, index % 2 * 9))));
        var sheet = folder.Write("samples.tsv", "cell_type\tfile\nParent\tparent.cov\nChild\tchild.cov\n");
        return ["--samples", sheet, "--tree", folder.Write("tree.nwk", "(Child)Parent;"), "--genome", genome];

        static string Row((string Chromosome, int Start) site, int methylated)
        {
            var position = site.Start + 1;
            return $"{site.Chromosome}\t{position}\t{position}\t{10 * methylated}\t{methylated}\t{10 - methylated}\n";
        }
    }

    public static Dataset Run(string output, string[] study, params string[] more)
    {
        Command.PhyloEpi(["build", .. study, "--out", output, .. more]).Succeeded();
        return Dataset.Open(output);
    }

    /// <summary>A table of <c>phyloepi query</c>, each row by column name.</summary>
    public static List<Dictionary<string, string>> Query(Dataset dataset, params string[] more) =>
        Rows(Command.PhyloEpi(["query", dataset.Folder, .. more]).Succeeded());

    public static List<Dictionary<string, string>> Rows(string tsv)
    {
        string[][] lines = [.. tsv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t'))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>The content of every published file but the manifest, which holds the time of the build.</summary>
    public static SortedDictionary<string, string> Contents(Dataset dataset) => new(
        dataset.Manifest.Parts.Values
            .SelectMany(part => Directory.GetFiles(Path.Combine(dataset.Folder, DatasetLayout.Data, part)))
            .ToDictionary(
                path => Path.GetRelativePath(dataset.Folder, path),
                path => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))),
        StringComparer.Ordinal);
}
