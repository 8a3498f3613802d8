using PhyloEpi.Tracks.Formats.Sequence;

namespace PhyloEpi.Tracks.Formats.Tests.Sequence;

/// <summary>Small files that would stand for any amount of work.</summary>
public sealed class SequenceLimitTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\n", 2_000_000, "limit of one space or line end")]
    [InlineData("A\n", 2_000_000, "limit of one space or line end")]
    [InlineData(">t\nACGTACGTACGTACGTACGTACGTACGTACGT\n", 1_000_000, "more memory than the limit")]
    public void RepeatedFastaIsRefused(string piece, int copies, string message)
    {
        var path = folder.WriteGzip("genome.fa.gz", Enumerable.Repeat(piece, copies).Prepend(">s\nA\n"));
        Assert.Contains(message, RefusalOf(path));
    }

    [Fact]
    public void AGenomeMaskedWithNIsRead()
    {
        var lines = Enumerable.Repeat($"{new string('N', 50)}\r\n", 1_000_000).Prepend(">s\r\n");
        using var reference = ReferenceSequence.Open(folder.WriteGzip("genome.fa.gz", lines));

        Assert.Equal(50_000_000, Assert.Single(reference.Sequences).Length);
    }

    [Fact]
    public void EndlessSizesAreRefused()
    {
        var path = folder.WriteGzip("sizes.gz", Enumerable.Repeat("chr1\t100\n", 1_000_000));
        var refusal = Assert.Throws<InputException>(() => ChromSizes.Read(path, "toy"));

        Assert.Contains("more memory than the limit", refusal.Message);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(1, 2)]
    public void TwoBitSequencesShareNoBytesAndGapsDoNotPileUp(int names, int wholeGaps)
    {
        using (var sound = ReferenceSequence.Open(TwoBit(names: 1, wholeGaps: 1)))
        {
            Assert.NotNull(sound.ReadCpgs(sound.Sequences[0]));
        }

        Assert.Contains("damaged", RefusalOf(TwoBit(names, wholeGaps)));
    }

    private static string RefusalOf(string path)
    {
        using var reference = ReferenceSequence.Open(path);
        return Assert.Throws<InputException>(() => reference.ReadCpgs(reference.Sequences[0])).Message;
    }

    /// <summary>One record under so many names, with so many runs of N that each cover all of it.</summary>
    private string TwoBit(int names, int wholeGaps)
    {
        const int Bases = 4000;
        const int HeaderBytes = 16;
        const int EntryBytes = 6;
        using var file = new BinaryWriter(File.Create(folder["genome.2bit"]));
        Write([(int)TwoBitFile.Magic, 0, names, 0]);
        for (var name = 0; name < names; name++)
        {
            file.Write($"{name}");
            file.Write(HeaderBytes + (names * EntryBytes));
        }

        Write([Bases, wholeGaps, .. Enumerable.Repeat(0, wholeGaps), .. Enumerable.Repeat(Bases, wholeGaps), 0, 0]);
        file.Write(new byte[Bases / 4]);
        return folder["genome.2bit"];

        void Write(int[] numbers) => Array.ForEach(numbers, file.Write);
    }
}
