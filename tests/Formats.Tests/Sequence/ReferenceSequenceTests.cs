using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Tests.Sequence;

public sealed class ReferenceSequenceTests : IDisposable
{
    /// <summary>The sequence s1 = NNacGTTCA.</summary>
    internal const string TwoBit = "4327411A" + "00000000" + "01000000" + "00000000" + "02733117000000"
        + "09000000" + "010000000000000002000000" + "010000000200000002000000" + "00000000" + "09C180";

    private const string BigEndianTwoBit = "1A412743" + "00000000" + "00000001" + "00000000" + "02733100000017"
        + "00000009" + "000000010000000000000002" + "000000010000000200000002" + "00000000" + "09C180";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("twobit_volvox.2bit")]
    [InlineData("twobit_volvox.long.2bit")]
    [InlineData("twobit_volvox.fa")]
    public void EveryFormGivesTheCpgsOfTheText(string name)
    {
        var records = File.ReadAllText(Repository.SharedData("formats/twobit_volvox.fa"))
            .Split('>')[1..].Select(record => record.Split('\n'));
        var sequences = records.Select(lines => (lines[0], string.Concat(lines[1..])));

        AssertHolds(Repository.SharedData($"formats/{name}"), [.. sequences]);
    }

    [Theory]
    [InlineData(TwoBit)]
    [InlineData(BigEndianTwoBit)]
    public void TwoBitHasEitherByteOrder(string hex)
    {
        File.WriteAllBytes(folder["s.2bit"], Convert.FromHexString(hex));
        AssertHolds(folder["s.2bit"], [("s1", "NNacGTTCA")]);
    }

    [Fact]
    public void FastaMayHaveAnyLineLengthAndLineEnd()
    {
        var random = new Random(1);
        (string Name, string Bases)[] records =
            [.. new[] { 1, 63, 64, 65, 65_536, 200_001 }
                .Select(length => ($"s{length}", new string(random.GetItems("ACGTcgN".AsSpan(), length))))];
        var text = records.Select((record, index) =>
            $">{record.Name} about it\r\n{Wrapped(record.Bases, index == 4 ? 100_000 : 60)}");

        AssertHolds(folder.Write("genome.fa", string.Concat(text)), records);

        static string Wrapped(string bases, int width) =>
            string.Concat(bases.Chunk(width).Select(line => $"{new string(line)}\r\n"));
    }

    [Fact]
    public void AStaleIndexIsRefused()
    {
        folder.Write("genome.fa.fai", "s\t5\t3\t60\t61\n");
        using var reference = ReferenceSequence.Open(folder.Write("genome.fa", ">s\nACGT\n"));
        var refusal = Assert.Throws<InputException>(() => reference.ReadCpgs(reference.Sequences[0]));
        Assert.Contains("index is wrong", refusal.Message);
    }

    private static void AssertHolds(string path, (string Name, string Bases)[] expected)
    {
        using var reference = ReferenceSequence.Open(path);
        Assert.Equal(
            expected.Select(record => (record.Name, record.Bases.Length)),
            reference.Sequences.Select(sequence => (sequence.Name, sequence.Length)));
        var random = new Random(1);
        var upperCase = expected.Select(record => record.Bases.ToUpperInvariant());
        foreach (var (sequence, bases) in reference.Sequences.Zip(upperCase))
        {
            var map = reference.ReadCpgs(sequence)!;
            int[] starts = [.. Enumerable.Range(0, bases.Length - 1).Where(start => bases.AsSpan(start, 2) is "CG")];
            Assert.Equal(starts, Enumerable.Range(-70, bases.Length + 140).Where(map.IsCpg));
            for (var round = 0; round < 50; round++)
            {
                var start = random.Next(bases.Length);
                var span = new Interval(start, Math.Min(bases.Length, start + random.Next(200)));
                Assert.Equal(starts.Count(cpg => cpg >= span.Start && cpg < span.End), map.Count(span));
            }
        }
    }
}
