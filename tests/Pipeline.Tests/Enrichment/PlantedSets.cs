using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Enrichment;

/// <summary>
/// A simulated study of clusters of CpGs, each at the start of a gene. Every tenth loses methylation in Left, and those
/// lie in enhancers, belong to one gene set and hold one motif. Three gain it in Right.
/// </summary>
public sealed class PlantedSets : IDisposable
{
    public const int Clusters = 400;
    public const string Markup = "<img src=x onerror=alert(1)>";

    private const int Spacing = 12_000;
    private const int Sites = 4;
    private const string Word = "TTGAGGAAGTAT";

    private readonly Random random = new(5);

    public PlantedSets()
    {
        WriteCalls();
        WriteSequence();
        Folder.Write("genes.bed", Lines(cluster => Bed(cluster, $"Gene{cluster}\t0\t+")));
        Folder.Write("states.bed", Lines(cluster =>
            Bed(cluster, IsLost(cluster) || cluster % 10 == 1 ? "Enh" : "Quies")));
        Directory.CreateDirectory(Folder["peaks"]);
        Folder.Write("peaks/even.narrowPeak", Lines(cluster =>
            cluster / 10 % 2 == 0 ? Bed(cluster, $"p{cluster}") : ""));
        Folder.Write("peaks/README", "Not a file of regions.");
        Folder.Write("sets.gmt", Set(Markup, IsLost) + Set("Twin", cluster => IsLost(cluster) && cluster > 30)
            + Set("Other", cluster => cluster % 7 == 0));
        Folder.Write("motifs.txt", Motif("Planted", Word) + Motif("Chance", "ATATCATG"));
        Folder.Write("tree.nwk", "(Left,Right)Stem;");
        Builds.Run(Folder["out"], Study);
        var build = Command.PhyloEpi(["build", .. Study, .. Sets, "--out", Folder["out"]]);
        Log = build.Succeeded() + build.Error;
    }

    /// <summary>Of the build that added the sets to the dataset.</summary>
    public string Log { get; }

    public string[] Study =>
    [
        "--samples", Folder["samples.tsv"], "--tree", Folder["tree.nwk"], "--genome", "toy",
        "--reference", Folder["toy.fa"], "--genes", Folder["genes.bed"],
    ];

    public string[] Sets =>
    [
        "--features", Folder["states.bed"], "--features", Folder["peaks"], "--gene-sets", Folder["sets.gmt"],
        "--motifs", Folder["motifs.txt"],
    ];

    internal TempFolder Folder { get; } = new();

    public static bool IsLost(int cluster) => cluster % 10 == 0;

    public static int ClusterAt(int position) => position / Spacing;

    public void Dispose() => Folder.Dispose();

    private static int StartOf(int cluster, int site = 0) => (cluster * Spacing) + 6000 + (20 * site);

    private static string Bed(int cluster, string rest) =>
        $"chr1\t{StartOf(cluster)}\t{StartOf(cluster) + 100}\t{rest}\n";

    private static string Lines(Func<int, string> ofCluster) =>
        string.Concat(Enumerable.Range(0, Clusters).Select(ofCluster));

    private static string Set(string name, Func<int, bool> holds) =>
        $"{name}\t{Lines(cluster => holds(cluster) ? $"\tGENE{cluster}" : "")}\n";

    private static string Motif(string name, string word) => $">{name}\n"
        + string.Concat("ACGT".Select(row => $"{row} {string.Join(' ', word.Select(own => own == row ? 50 : 1))}\n"));

    private void WriteCalls()
    {
        var sheet = "cell_type\tfile\n";
        foreach (var (index, cellType) in "Stem Stem Left Left Right Right".Split(' ').Index())
        {
            Folder.Write($"{index}.cov", Lines(cluster => string.Concat(Enumerable.Range(0, Sites).Select(site =>
            {
                var isLow = cluster is 5 or 15 or 25 ? cellType != "Right" : IsLost(cluster) && cellType == "Left";
                var methylated = Enumerable.Range(0, 25).Count(_ => random.NextDouble() < (isLow ? 0.1 : 0.9));
                var position = StartOf(cluster, site) + 1;
                return $"chr1\t{position}\t{position}\t{4 * methylated}\t{methylated}\t{25 - methylated}\n";
            }))));
            sheet += $"{cellType}\t{index}.cov\n";
        }

        Folder.Write("samples.tsv", sheet);
    }

    private void WriteSequence()
    {
        var letters = random.GetItems<char>("ACGT", Clusters * Spacing);
        for (var cluster = 0; cluster < Clusters; cluster++)
        {
            (IsLost(cluster) ? Word : "").CopyTo(letters.AsSpan(StartOf(cluster) - 40));
            for (var site = 0; site < Sites; site++)
            {
                "CG".CopyTo(letters.AsSpan(StartOf(cluster, site)));
            }
        }

        Folder.Write("toy.fa", $">chr1\n{new string(letters)}\n");
    }
}
