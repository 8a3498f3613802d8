using System.Text;

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

/// <param name="Reads">By cell type and replicate; a total of 0 is not in the file.</param>
internal sealed record KnownSite(string Chrom, int Start, (int Methylated, int Total)[][] Reads)
{
    public int End => Start + 2;

    public double Level(int cell) =>
        Reads[cell].Where(reads => reads.Total > 0).Select(reads => (double)reads.Methylated / reads.Total)
            .DefaultIfEmpty(double.NaN).Average();

    public bool Touches(string chrom, int start, int end) =>
        Chrom == chrom && Math.Max(Start, start) < Math.Min(End, end);
}

/// <summary>
/// A made-up study whose every read is known, with hostile names, tiny shards, and CpGs on the ends of chromosomes.
/// </summary>
internal static class AwkwardStudy
{
    public const int ShardSites = 64;
    public const string Markup = "<script>alert(1)</script>";

    public static readonly string[] CellTypes = ["Stem", Markup, "CD4+ T", "=1+1", "B"];
    public static readonly (string Name, int Length)[] Chromosomes =
        [("chr1", 60_000), ("chrEmpty", 500), ("chr4", 30_000)];

    public static readonly (string Chrom, int Start, int End, string Name)[] Genes =
    [
        ("chr1", 1000, 9000, "Rnf220"), ("chr1", 5000, 12_000, "Rnf220"), ("chr1", 20_000, 30_000, "Rnf2"),
        ("chr1", 40_000, 50_000, "=1+1"),
        ("chr4", 2000, 4000, "Twice"), ("chr4", 8000, 9000, "Twice"), ("chr4", 12_000, 29_000, Markup),
    ];

    public static readonly KnownSite[] Sites = [.. Draw()];

    /// <summary>Builds it into a folder of that name, beside its input files.</summary>
    public static string Build(TempFolder folder, string name, params string[] options) =>
        Build(folder, name, ShardSites, options);

    public static string Build(TempFolder folder, string name, int shardSites, params string[] options)
    {
        if (!File.Exists(folder["tree.nwk"]))
        {
            Write(folder);
        }

        Command.PhyloEpi(
        [
            "build", "--samples", folder["samples.tsv"], "--tree", folder["tree.nwk"], "--genome", "toy",
            "--chrom-sizes", folder["toy.sizes"], "--genes", folder["genes.bed"], "--islands", folder["islands.bed"],
            "--shard-sites", $"{shardSites}", "--out", folder[name], .. options,
        ]).Succeeded();
        return folder[name];
    }

    private static void Write(TempFolder folder)
    {
        var sheet = new StringBuilder("cell_type\tfile\tformat\n");
        foreach (var (cell, replicate) in CellTypes.SelectMany((_, cell) => new[] { (cell, 0), (cell, 1) }))
        {
            var rows =
                from site in Sites
                let reads = site.Reads[cell][replicate]
                where reads.Total > 0
                select $"{site.Chrom}\t{site.Start + 1}\t{site.Start + 1}\t{100.0 * reads.Methylated / reads.Total}\t"
                    + $"{reads.Methylated}\t{reads.Total - reads.Methylated}\n";
            folder.Write($"{cell}_{replicate}.cov", string.Concat(rows));
            sheet.AppendJoin('\t', CellTypes[cell], $"{cell}_{replicate}.cov", "bismark-cov").Append('\n');
        }

        folder.Write("samples.tsv", sheet.ToString());
        folder.Write("tree.nwk", $"(('CD4+ T','=1+1')'{Markup}',B)Stem;");
        folder.Write("toy.sizes", string.Concat(Chromosomes.Select(one => $"{one.Name}\t{one.Length}\n")));
        var genes = Genes.Select(gene => $"{gene.Chrom}\t{gene.Start}\t{gene.End}\t{gene.Name}\t0\t+\n");
        folder.Write("genes.bed", string.Concat(genes));
        folder.Write("islands.bed", "chr1\t0\t3000\tFirst\n");
    }

    // Clusters that are unmethylated, methylated, lost in CD4+ T, gained in B, or different everywhere.
    private static IEnumerable<KnownSite> Draw()
    {
        var random = new Random(3);
        foreach (var (chrom, length) in Chromosomes.Where(chromosome => chromosome.Name != "chrEmpty"))
        {
            var start = 0;
            for (var cluster = 0; start < length - 500; cluster++)
            {
                for (var left = random.Next(1, 25); left > 0; left--)
                {
                    yield return Site(chrom, start, cluster % 9);
                    start += random.Next(2, 19);
                }

                start += random.Next(60, 400);
            }

            yield return Site(chrom, length - 2, kind: 0);
        }

        KnownSite Site(string chrom, int start, int kind) => new(chrom, start, [.. CellTypes.Select((_, cell) =>
        {
            var level = kind switch
            {
                2 => cell == 2 ? 0.03 : 0.95,
                5 => cell == 4 ? 0.95 : 0.03,
                8 => random.Next(3) / 2.0,
                _ => kind % 2 == 0 ? 0.01 : 0.97,
            };
            var isMissing = cell > 0 && random.Next(8) == 0;
            var first = Reads(isMissing ? 0 : random.Next(10, 30), level);
            var second = Reads(isMissing ? 0 : random.Next(20), level);
            return new[] { first, second };
        })]);

        (int, int) Reads(int total, double level) =>
            (Enumerable.Range(0, total).Count(_ => random.NextDouble() < level), total);
    }
}
