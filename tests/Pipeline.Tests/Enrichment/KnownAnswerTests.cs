using System.Globalization;
using System.IO.Compression;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Enrichment;

/// <summary>What is known of human blood, from the regions of Loyfer et al. (2023).</summary>
public sealed class KnownAnswerTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void LymphocytesLoseMethylationAtTheGenesOfTheirActivationAndNotOfSmell()
    {
        var atlas = Repository.SharedData("loyfer2023-atlas/Atlas.U250.l4.hg19.full.tsv.gz");
        string[] cellTypes = ["Blood-Granul", "Blood-Mono+Macro", "Blood-B", "Blood-T", "Blood-NK"];
        var rows = cellTypes.Select(name => $"{name}\t{atlas}\t{name}\tinverted\n");
        var dataset = Builds.Run(folder["out"],
        [
            "--samples", folder.Write("samples.tsv", $"cell_type\tfile\tcolumn\tformat\n{string.Concat(rows)}"),
            "--tree",
            folder.Write("tree.nwk", "((Blood-Granul,Blood-Mono+Macro)GMP,(Blood-B,Blood-T,Blood-NK)CLP)HSC;"),
            "--genome", "hg19", "--genes", Repository.SharedData("enrichment/GREATv4.genes.hg19.tsv.gz"),
            "--gene-sets", Repository.SharedData("enrichment/GO_Biological_Process_2021.human.gmt.gz"),
        ]);

        var ofTCells = SetsAmongLosses(dataset, "Blood-T");
        Assert.Contains("T cell activation (GO:0042110)", ofTCells[..3]);
        Assert.DoesNotContain(ofTCells[..200], set => set.Contains("smell"));
        Assert.Contains(SetsAmongLosses(dataset, "Blood-B")[..3], set => set.Contains("B cell"));
    }

    [Fact]
    public void MyeloidLossesHoldTheMotifsOfEtsAndThenOfCebp()
    {
        var reference = Repository.SharedData("enrichment/hg19-windows.fa.gz");
        const string Table = "blood-cell-type-reference.hg19.csv.gz";
        folder.WriteGzip(Table, OnWindows(Repository.SharedData($"loyfer2023-blood/{Table}"), reference));

        // The question as the known answer puts it: all myeloid samples against all lymphoid ones.
        var rows = File.ReadAllLines(Repository.SharedData("loyfer2023-blood/samples.tsv"))[1..]
            .Select(row => row.Split('\t', 2))
            .Select(row => $"{(row[0] is "Monocyte" or "Granulocyte" ? "Myeloid" : "Lymphoid")}\t{row[1]}\n");
        var dataset = Builds.Run(folder["out"],
        [
            "--samples", folder.Write("samples.tsv", $"cell_type\tfile\tcolumn\n{string.Concat(rows)}"),
            "--tree", folder.Write("tree.nwk", "(Myeloid)Lymphoid;"), "--genome", "windows", "--reference", reference,
            "--motifs", Repository.SharedData("enrichment/JASPAR2022_CORE_vertebrates.jaspar"),
        ]);

        var motifs = SetsAmongLosses(dataset, "Myeloid");
        Assert.Matches("^(?i)(SPI|ELF|EHF|ETV|ETS|GABPA|ERG|FLI)", motifs[0]);
        Assert.Contains(motifs[..20], motif => motif.StartsWith("CEBP", StringComparison.Ordinal));
    }

    private static string[] SetsAmongLosses(Dataset dataset, string branch) =>
    [
        .. Builds.Query(dataset, "--table", "enrichment", "--branch", branch, "--direction", "loss")
            .Select(row => row["set"]),
    ];

    // The sequence is at hand only as stretches of hg19, which are named chrom_start_end.
    private static IEnumerable<string> OnWindows(string table, string reference)
    {
        var windows = Lines(reference).Where(line => line[0] == '>').Select(line => line[1..].Split('_'))
            .ToLookup(name => name[0]);
        var lines = Lines(table);
        var moved =
            from cells in lines[1..].Select(line => line.Split(',', 4))
            let window = windows[cells[0].Trim('"')]
                .First(name => Number(name[1]) < Number(cells[1]) && Number(cells[2]) <= Number(name[2]))
            let offset = Number(window[1])
            select $"{string.Join('_', window)},{Number(cells[1]) - offset},{Number(cells[2]) - offset},{cells[3]}\n";
        return moved.Prepend($"{lines[0]}\n");

        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
    }

    private static string[] Lines(string path)
    {
        using var text = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return text.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }
}
