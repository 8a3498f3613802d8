using System.Globalization;
using System.IO.Compression;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Samples;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Model.Tests.Lineage;

namespace PhyloEpi.Tracks.Model.Tests.Samples;

/// <summary>Mishaps planted in the reads of Bock et al. (2012).</summary>
public sealed class RealSampleTests
{
    private static readonly LineageTree Blood = BloodLineage.Tree;
    private static readonly string[] Leaves = ["MONO", "GRAN", "ERY", "CD4", "CD8", "BCELL"];
    private static readonly Lazy<SitePanel> Bock = new(ReadBock);

    public static TheoryData<string, string> LeafPairs => new(
        from one in Leaves
        from other in Leaves.TakeWhile(leaf => leaf != one)
        where (one, other) != ("CD8", "CD4")
        select (one, other));

    [Fact]
    public void UntouchedSamplesRaiseNoFlagThoughSomeAreTooAlike()
    {
        var check = SampleCheck.Run(Blood, Bock.Value);
        Assert.Empty(check.Findings);
        Assert.Contains(Node("MPP2"), check.TooAlike[Node("MPP1")]);
        Assert.Empty(check.TooAlike[Node("ERY")]);
    }

    [Theory]
    [MemberData(nameof(LeafPairs))]
    public void ASwapBetweenLeavesIsFlaggedOnItsSamples(string one, string other)
    {
        var panel = Bock.Value;
        var findings = SampleCheck.Run(Blood, panel.Swap($"{one}_1", $"{other}_2")).Findings;
        Assert.All(findings, finding => Assert.Equal(SampleFault.Swapped, finding.Flag));
        Assert.Equal(other, findings.Single(finding => finding.Sample == panel.Number($"{one}_1")).LooksLike);
        Assert.Equal(one, findings.Single(finding => finding.Sample == panel.Number($"{other}_2")).LooksLike);

        var areSisters = Blood.Parent(Node(one)) == Blood.Parent(Node(other));
        Assert.Equal(areSisters ? 4 : 2, findings.Count);
    }

    [Theory]
    [InlineData("MEP", "ERY")]
    [InlineData("CLP", "BCELL")]
    [InlineData("HSC", "MPP1")]
    public void SoIsASwapBetweenATipAndItsNeighbour(string one, string other)
    {
        var findings = SampleCheck.Run(Blood, Bock.Value.Swap($"{one}_1", $"{other}_1")).Findings;
        Assert.Equal([$"{one}_1", $"{other}_1"], findings.Select(finding => Bock.Value.Samples[finding.Sample].Name));
    }

    [Theory]
    [InlineData("MEP_1", 5)]
    [InlineData("GRAN_2", 5)]
    [InlineData("CLP_2", 3)]
    public void ANoisyLibraryCastsNoBlameOnItsReplicate(string sample, int copies) => Assert.All(
        SampleCheck.Run(Blood, Bock.Value.Amplify(sample, copies)).Findings,
        finding => Assert.Equal((Bock.Value.Number(sample), SampleFault.Noisy), (finding.Sample, finding.Flag)));

    [Theory]
    [InlineData("GRAN_1", "CD4")]
    [InlineData("CD4_1", "GRAN")]
    [InlineData("BCELL_2", "ERY")]
    [InlineData("GMP_1", "BCELL")]
    public void AMixtureFromAnotherCladeIsFlagged(string sample, string source)
    {
        var finding = Assert.Single(SampleCheck.Run(Blood, Bock.Value.Mix(sample, $"{source}_1", 0.3)).Findings);
        Assert.Equal((Bock.Value.Number(sample), source), (finding.Sample, finding.LooksLike));
        Assert.InRange(finding.Share!.Value, 0.2, 0.45);
    }

    [Theory]
    [InlineData("HSC_2")]
    [InlineData("ERY_2")]
    [InlineData("CD8_1")]
    public void FailedConversionIsFlagged(string sample)
    {
        var finding = Assert.Single(SampleCheck.Run(Blood, Bock.Value.FailConversion(sample, 0.05)).Findings);
        Assert.Equal((Bock.Value.Number(sample), SampleFault.Conversion), (finding.Sample, finding.Flag));
    }

    [Fact]
    public void TheTextbookTreeIsNotDoubtedButAsksForTwoAncestors() => Assert.Equal(
        ["CMP with CLP", "CLP with CMP", "CD4 with CD8", "CD8 with CD4"], Misplacing.Doubts(Blood, Bock.Value));

    [Theory]
    [InlineData("BCELL", "GMP", "CLP")]
    [InlineData("GRAN", "CMP", "GMP")]
    [InlineData("ERY", "GMP", "MEP")]
    public void AMisplacedLeafGetsItsTextbookParent(string leaf, string wrongParent, string parent)
    {
        var tree = Blood.Rehang(leaf, wrongParent);
        var doubts = Misplacing.Doubts(tree, Bock.Value.On(tree));
        Assert.Equal([$"{leaf} under {parent}"], doubts.Where(doubt => doubt.Contains(" under ")));
    }

    private static int Node(string name) => Blood.Find(name)!.Value;

    private static SitePanel ReadBock()
    {
        Sample[] samples =
        [
            .. from node in Enumerable.Range(0, Blood.Count)
               from replicate in Enumerable.Range(1, 2)
               select new Sample($"{Blood.Names[node]}_{replicate}", node),
        ];
        var files =
            Array.ConvertAll(samples, sample => ReadCoverage(Repository.SharedData($"bock2012/{sample.Name}.cov.gz")));
        var sites = files.SelectMany(file => file.Keys).Distinct().Order().ToArray();
        int[][] Column(Func<(int Methylated, int Total), int> pick) =>
            Array.ConvertAll(files, file => Array.ConvertAll(sites, site => pick(file.GetValueOrDefault(site))));
        var reads =
            new ReadCounts(samples, new int[sites.Length], Column(site => site.Methylated), Column(site => site.Total));
        return SitePanel.Of(samples, [reads]);
    }

    private static Dictionary<(string Chromosome, int Position), (int Methylated, int Total)> ReadCoverage(string path)
    {
        using var text = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        static int Number(string cell) => int.Parse(cell, CultureInfo.InvariantCulture);
        return text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t'))
            .ToDictionary(row => (row[0], Number(row[1])), row => (Number(row[4]), Number(row[4]) + Number(row[5])));
    }
}
