using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Changes.Design;

namespace PhyloEpi.Tracks.Model.Tests.Changes.Design;

public sealed class DesignCaveatTests
{
    // A root with two children, in two replicates each. A letter is a sample's label, and a dot is none.
    [Theory]
    [InlineData("ababab", "......", "......", Caveats.None, Caveats.None)]
    [InlineData("......", "......", "......", Caveats.None, Caveats.Sex)]
    [InlineData("abcdef", "fmfmff", "......", Caveats.None, Caveats.None)]
    [InlineData("abcdef", "fmfmf.", "......", Caveats.None, Caveats.Sex)]
    [InlineData("abcdef", "mmmmff", "......", Caveats.Sex, Caveats.Sex)]
    [InlineData("aabbcc", "mmmmmm", "......", Caveats.Unreplicated, Caveats.Unreplicated)]
    [InlineData("aaaaaa", "......", "......", Caveats.Unreplicated, Caveats.Unreplicated)]
    [InlineData("aaaabc", "mmmmmm", "......", Caveats.Unreplicated, Caveats.Unreplicated)]
    [InlineData("ababab", "......", "111122", Caveats.Batch, Caveats.Batch)]
    [InlineData("ababab", "......", "111222", Caveats.None, Caveats.None)]
    [InlineData("ababab", "......", "123456", Caveats.None, Caveats.None)]
    public void TheLastBranchGetsTheCaveatsOfItsDesign(
        string donors, string sexes, string batches, Caveats onAutosomes, Caveats onX)
    {
        static string? Label(char letter) => letter == '.' ? null : $"{letter}";
        var samples = Arrays.Of(6, sample => new Sample($"s{sample}", sample / 2)
        {
            Donor = Label(donors[sample]),
            Sex = sexes[sample] switch { 'f' => Sex.Female, 'm' => Sex.Male, _ => Sex.Unknown },
            Batch = Label(batches[sample]),
        });

        var caveats = new DesignCaveats(CountStudies.Tree(-1, 0, 0), samples);

        Assert.Equal((onAutosomes, onX), (caveats.Of(2, false), caveats.Of(2, true)));
    }
}
