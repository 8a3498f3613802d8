using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Lineage;

public sealed class TreeCommandTests : IDisposable
{
    private const string Truth = "(((A,B)Hidden,'C 1')Middle,D)Stem;";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void PrintsATreeThatBuildAcceptsWhateverTheThreads()
    {
        var study = Simulate();

        var newick = Command.PhyloEpi(["tree", .. study, "--root", "Stem", "--threads", "1"]).Succeeded();

        Assert.Equal(newick, Command.PhyloEpi(["tree", .. study, "--root", "Stem", "--threads", "3"]).Succeeded());
        Assert.Matches(@"\)A\+B:0\.\d+\[&support=(1|0\.9\d*)\]", newick);
        var dataset =
            Builds.Run(folder["built"], [.. study, "--tree", folder.Write("found.nwk", newick)], "--paper-only");
        Assert.Equal(["A+B>A", "A+B>B", "Middle>A+B", "Middle>C 1", "Stem>D", "Stem>Middle"], Branches(dataset.Tree));
    }

    [Fact]
    public void SaysHowItChoseTheRootAndWhereAGivenTreeDiffers()
    {
        var study = Simulate();
        Assert.Contains("The root is Middle, the node that divides", Command.PhyloEpi(["tree", .. study]).Error);

        var wrong = folder.Write("wrong.nwk", "(('C 1',B)Middle,(A)D)Stem;");
        var said = Command.PhyloEpi(["tree", .. study, "--tree", wrong]).Error;
        Assert.Contains("The root is Stem, as given", said);
        Assert.Contains("has 3 of the given tree's 5 branches, and 3 others", said);
        Assert.Contains("Only in the given tree: Stem to D (the clade of D, A)", said);
    }

    [Fact]
    public void RefusesWhatCanGiveNoTree()
    {
        var tiny = Builds.Tiny(folder, [("chr1", 100), ("chr1", 200)]);
        string[] study = ["tree", "--samples", tiny[1], "--genome", "mm9"];
        Assert.Contains("nearest match is 'Parent'", Command.PhyloEpi([.. study, "--root", "parent"]).Refused());
        Assert.Contains("share too few sites", Command.PhyloEpi(study).Refused());

        folder.Write("samples.tsv", "cell_type\tfile\nParent\tparent.cov\n");
        Assert.Contains("two or more", Command.PhyloEpi(study).Refused());
    }

    [Fact]
    public void FindsTheLymphoidMyeloidAndErythroidCladesOfRealBlood()
    {
        var sheet = Repository.SharedData("bock2012/samples.tsv");
        var newick = Command.PhyloEpi("tree", "--samples", sheet, "--genome", "mm9", "--root", "HSC").Succeeded();

        var tree = Newick.Parse(newick, "the output");
        IEnumerable<string> Clade(string top) => tree.Names
            .Where((name, node) => tree.IsBelow(node, tree.Find(top)!.Value) && !name.Contains('+')).Order();
        Assert.Equal(["BCELL", "CD4", "CD8", "CLP"], Clade("CLP"));
        Assert.Equal(["CMP", "ERY", "GMP", "GRAN", "MEP", "MONO"], Clade("CMP"));
        Assert.Equal(["ERY", "MEP"], Clade("MEP"));
    }

    private static IEnumerable<string> Branches(LineageTree tree) => tree.Branches
        .Select(branch => $"{tree.Names[tree.Parent(branch)]}>{tree.Names[branch]}").Order(StringComparer.Ordinal);

    /// <summary>The options that name a simulated study in which Hidden has no samples.</summary>
    private string[] Simulate()
    {
        Command.PhyloEpi(
            "simulate", "--design", "crossed", "--sites", "8000", "--changes", "60",
            "--tree", folder.Write("true.nwk", Truth), "--out", folder["calls"]).Succeeded();
        var sheet = folder["calls/samples.tsv"];
        File.WriteAllLines(sheet, File.ReadAllLines(sheet).Where(row => !row.Contains("Hidden")).ToArray());
        return ["--samples", sheet, "--genome", "mm9"];
    }
}
