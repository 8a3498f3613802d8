using System.Globalization;
using System.Text;

namespace PhyloEpi.Tracks.Pipeline.Tests.Report;

/// <summary>
/// A simulated genome with its reference, genes, islands and calls. Invariance is planted to rise with islands, with
/// adjacent CpGs and with a promoter's density. A fifth of the CpGs have no reads, so only the reference knows of them.
/// </summary>
internal sealed class PlantedGenome
{
    private const int Genes = 90;
    private const int GeneSpacing = 6000;

    private readonly Random random = new(1);
    private readonly char[] sequence = new char[Genes * GeneSpacing];

    /// <param name="cellTypes">The root, and then its children.</param>
    public PlantedGenome(TempFolder folder, IReadOnlyList<string> cellTypes, string geneName = "Gene")
    {
        random.GetItems("ATat", sequence.AsSpan());
        var genes = new StringBuilder();
        var islands = new StringBuilder();
        for (var gene = 0; gene < Genes; gene++)
        {
            // Promoters of 33 and 34 CpGs lie on either side of the threshold.
            var promoterCpgs = new[] { 12, 33, 34, 70, 70 }[gene % 5];
            var hasIsland = gene % 5 == 4;
            var start = (gene * GeneSpacing) + (GeneSpacing / 2);
            var strand = gene % 2 == 0 ? "+" : "-";
            var first = strand == "+" ? start : start - 900;
            genes.Append(
                CultureInfo.InvariantCulture, $"chr1\t{first}\t{first + 900}\t{geneName}{gene}\t0\t{strand}\n");
            islands.Append(hasIsland ? $"chr1\t{start - 300}\t{start + 300}\tisland{gene}\n" : "");
            PlaceCpgs(start - 2000, 1499, 40);
            PlaceCpgs(start - 500, 1000, promoterCpgs);
            PlaceCpgs(start + 500, 1500, 40);
            PlaceSites(start, hasIsland, promoterCpgs >= 34 ? "high" : "low");
        }

        var sheet = cellTypes.Select((name, node) => $"{name}\t{folder.Write($"{node}.cov", Calls(node))}\n");
        Options =
        [
            "--samples", folder.Write("samples.tsv", $"cell_type\tfile\n{string.Concat(sheet)}"),
            "--tree", folder.Write(
                "tree.nwk", $"({string.Join(',', cellTypes.Skip(1).Select(name => $"'{name}'"))})'{cellTypes[0]}';"),
            "--genome", "planted",
            "--reference", folder.Write("genome.fa", $">chr1\n{new string(sequence)}\n"),
            "--genes", folder.Write("genes.bed", genes.ToString()),
            "--islands", folder.Write("islands.bed", islands.ToString()),
        ];
    }

    public string[] Options { get; }

    public List<Site> Sites { get; } = [];

    private void PlaceCpgs(int first, int bases, int count)
    {
        // Runs of one to three, each in a slot of its own.
        var slots = Enumerable.Range(0, bases / 8).OrderBy(_ => random.Next()).ToList();
        var placed = 0;
        for (var slot = 0; placed < count; slot++)
        {
            var run = Math.Min(random.Next(1, 4), count - placed);
            var letters = string.Concat(Enumerable.Repeat(slot % 2 == 0 ? "CG" : "cg", run));
            letters.CopyTo(sequence.AsSpan(first + (8 * slots[slot])));
            placed += run;
        }
    }

    private void PlaceSites(int geneStart, bool hasIsland, string promoterKind)
    {
        var cpgs = Enumerable.Range(geneStart - 2000, 4000).Where(IsCpg);
        foreach (var start in cpgs.Where(_ => random.Next(5) > 0))
        {
            var adjacent = new[] { start - 2, start + 2 }.Count(IsCpg);
            var inIsland = hasIsland && IsWithin(300);
            var promoter = IsWithin(500) ? promoterKind : "none";
            var promoterEffect = promoter switch { "high" => 0.2, "low" => -0.1, _ => 0 };
            var invariance = inIsland ? 0.95 : 0.3 + (0.2 * adjacent) + promoterEffect;
            var state = random.NextDouble() < (inIsland ? 0.05 : 0.9 - (0.3 * adjacent)) ? 2 : 0;
            var isInvariant = random.NextDouble() < invariance;
            Sites.Add(new Site(start, inIsland, adjacent, promoter, isInvariant ? state : null));

            bool IsWithin(int flank) => start + 2 > geneStart - flank && start < geneStart + flank;
        }
    }

    private bool IsCpg(int start) => sequence[start] is 'C' or 'c';

    // A variable site differs between the first two cell types at least.
    private string Calls(int node) => string.Concat(Sites.Select(site =>
    {
        var methylated = 10 * (site.InvariantState ?? (node < 2 ? (site.Start + node) % 3 : random.Next(3)));
        return $"chr1\t{site.Start + 1}\t{site.Start + 1}\t{5 * methylated}\t{methylated}\t{20 - methylated}\n";
    }));

    /// <param name="InvariantState">Null for a variable site.</param>
    public sealed record Site(int Start, bool InIsland, int Adjacent, string Promoter, int? InvariantState);
}
