using PhyloEpi.Tracks.Formats.Trees;

namespace PhyloEpi.Tracks.Formats.Tests.Trees;

public sealed class TreeFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("((T,B)L,M)S;", "((T,B)L,M)S;")]
    [InlineData("\uFEFF[&R] (\r\n (T:0.1,B:1e-3[x,y])L:2,\r\n M\r\n)S:0.0\r\n", "((T,B)L,M)S;")]
    [InlineData(
        "# blood\n('CD4+ T (naive)','it''s',\"a:b\",pre_B,NK cell)S;",
        "('CD4+ T (naive)','it''s','a:b',pre_B,'NK cell')S;")]
    [InlineData("S;", "S;")]
    [InlineData("((T,B),M)S;", "((T,B)B+T,M)S;")]
    [InlineData("((B,T)100,(M,G)98.5/100:0.1);", "((B,T)B+T,(M,G)G+M)B+G+2more;")]
    [InlineData("(((B,T)),M)S;", "(((B,T)B+T)B+T_ancestor1,M)S;")]
    [InlineData("((B,T)2,M)1;", "((B,T)2,M)1;")]
    [InlineData("#nexus\nbegin trees; translate 1 T, 2 'B c'; tree x [p=1] = [&R] (1:1,2:2)L; end;", "(T,'B c')L;")]
    [InlineData("#NEXUS\nbegin taxa; taxlabels T B; end; begin trees; tree x=(2,1)L; end;", "(B,T)L;")]
    [InlineData("parent\tchild\nL\tT\nS\tL\nL\tB\nS\tM\n", "((T,B)L,M)S;")]
    [InlineData("Blood lineage;\n\nChild; Parent\nS;\nL;S\n;\nM;S\n", "(L,M)S;")]
    public void ReadsNewickAndTables(string text, string expected)
    {
        Assert.Equal(expected, Newick.Write(Read(text)));
        Assert.Equal(expected, Newick.Write(Newick.Parse(expected, "tree")));
    }

    [Theory]
    [InlineData("#NEXUS\nbegin trees; tree a = (T,B); tree b = (B,T); end;", "this is a second tree")]
    [InlineData("#NEXUS\nbegin taxa; taxlabels T B; end;", "has no TREE")]
    [InlineData("((T,B)X,(M,G)X);", "two nodes are named 'X'")]
    [InlineData("(T,)S;", "a leaf has no name")]
    [InlineData("(T,\nT)S;", "line 2: two nodes are named 'T'")]
    [InlineData("((T,B)L,M;", "Check that every '(' is closed")]
    [InlineData("(T)L,(M)S;", "one tree, with one root")]
    [InlineData("(T)L;(M)S;", "one tree, with one root")]
    [InlineData("(T:a)S;", "the branch length of 'T'")]
    [InlineData("(T:0,5,B:1)S;", "'5' looks like the decimals of a branch length")]
    [InlineData("('T)S;", "never closed")]
    [InlineData("S\tL\nS\tM\n", "the header parent, child")]
    [InlineData(
        "parent,child\nS,Lymph\nLymf,T\n",
        "second root: neither 'S' nor 'Lymf' has a parent. Is 'Lymf' misspelt? The nearest match is 'Lymph'")]
    [InlineData("parent,child\nS,M\nA,B\nB,C\nC,A\n", "a cycle, A > B > C > A")]
    [InlineData("parent,child\nS,L\nS,T\nL,T\n", "line 4: 'T' is already a child on line 3")]
    public void NamesTheFault(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("(T,B,(M,G)90);", true)]
    [InlineData("((T,B),(M,G));", false)]
    public void ATreeThatLooksUnrootedGetsANote(string text, bool expected)
    {
        var notes = new List<string>();
        TreeFile.Read(folder.Write("tree", text), notes);

        Assert.Equal(expected, Assert.Single(notes).Contains("unrooted"));
    }

    [Fact]
    public void ATreeMayBeAsDeepAsItIsLarge()
    {
        static string Chain(int nodes) =>
            new string('(', nodes - 1) + string.Join(')', Enumerable.Range(0, nodes).Select(node => $"n{node}")) + ";";

        Assert.Equal(Chain(2000), Newick.Write(Read(Chain(2000))));
        Assert.Contains("limit of 2,000 nodes", Assert.Throws<InputException>(() => Read(Chain(2001))).Message);
    }

    private Model.Lineage.LineageTree Read(string text) => TreeFile.Read(folder.Write("tree", text));
}
