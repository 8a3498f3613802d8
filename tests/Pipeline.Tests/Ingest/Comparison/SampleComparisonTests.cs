namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Comparison;

/// <summary>Simulated samples on a random sequence with islands, of which one is sound or faulty in some way.</summary>
public sealed class SampleComparisonTests : IDisposable
{
    private const int Length = 120_000;
    private const int IslandEvery = 4_000;
    private const int IslandLength = 600;

    private readonly TestStudy study = new();
    private Random random = new(0);
    private string sequence = "";

    public static TheoryData<int> Seeds => [1, 2, 3];

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("inverted", "the levels are the opposite")]
    [InlineData("other assembly", "probably for another assembly")]
    [InlineData("other chromosome", "no chromosome in common")]
    [InlineData("CHG", "CHG or CHH")]
    [InlineData("6mA", "6mA")]
    [InlineData("GpC", "NOMe-seq's GpC")]
    [InlineData("unrelated", "no higher where")]
    public void AFaultySampleIsNamedWithItsCause(string fault, string cause)
    {
        Begin(seed: 1);
        var rows = fault switch
        {
            "inverted" => Rows(Cytosines("CG"), position => 1 - Level(position)),
            "other assembly" => Rows(Cytosines("CG").Select(position => position + 4_037), Level),
            "other chromosome" => Rows(Cytosines("CG"), Level).Select(row => row.Replace("chr1", "chr2")),
            "CHG" => Rows(Cytosines("CAG").Concat(Starts("CCG")).Distinct().Order(), _ => 0.01),
            "6mA" => Rows(Starts("GATC").Select(start => start + 1), _ => 0.03),
            "GpC" => Rows(Cytosines("GC").Except(Cytosines("CG")), _ => 0.3),
            _ => Rows(Cytosines("CG"), _ => 0.4),
        };

        var warning = Assert.Single(Warnings(study.Add(rows)));

        Assert.StartsWith("d.txt: ", warning);
        Assert.Contains(cause, warning);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ASampleThatHasLostItsMethylationPassesInSilence(int seed) =>
        Assert.Empty(Warnings(Begin(seed).Add(Rows(Cytosines("CG"), position => 0.02 + (0.1 * Level(position))))));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RrbsBesideWgbsPassesInSilence(int seed) =>
        Assert.Empty(Warnings(Begin(seed).Add(Rows(Cytosines("CG").Where(IsInIsland), Level))));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SparseCellsPassInSilence(int seed)
    {
        const int ReadLength = 100;
        Begin(seed, soundSamples: 0);
        for (var cell = 0; cell < 4; cell++)
        {
            var isRead = random.GetItems([true, false, false, false, false, false], Length / ReadLength);
            study.Add(Rows(Cytosines("CG").Where(position => isRead[position / ReadLength]), Level, reads: 1));
        }

        Assert.Empty(Warnings(study));
    }

    [Fact]
    public void TheWordInvertedMendsAnInvertedSample() =>
        Assert.Empty(Warnings(Begin(1).Add(Rows(Cytosines("CG"), position => 1 - Level(position)), "inverted")));

    private static bool IsInIsland(int position) => position % IslandEvery < IslandLength;

    private static double Level(int position) => IsInIsland(position) ? 0.05 : 0.85;

    private static string[] Warnings(TestStudy study) =>
        [.. study.Run().Summary.Notes.Where(note => note.Contains("in common") || note.Contains("the levels are"))];

    private TestStudy Begin(int seed, int soundSamples = 3)
    {
        random = new Random(seed);
        var bases = new char[Length];
        for (var position = 1; position < Length; position++)
        {
            var letters = IsInIsland(position) ? "ACCGGT" : "AAACCGGTTT";
            var letter = letters[random.Next(letters.Length)];

            // Outside islands, most CpGs have decayed.
            var hasDecayed = letter == 'G' && bases[position - 1] == 'C' && !IsInIsland(position) && random.Next(4) > 0;
            bases[position] = hasDecayed ? 'A' : letter;
        }

        sequence = new string(bases);
        for (var sample = 0; sample < soundSamples; sample++)
        {
            study.Add(Rows(Cytosines("CG"), Level));
        }

        return study;
    }

    private IEnumerable<int> Starts(string motif) =>
        Enumerable.Range(0, Length - motif.Length).Where(start => sequence.AsSpan(start).StartsWith(motif));

    /// <summary>Those of both strands, which are at the motif's two ends.</summary>
    private IEnumerable<int> Cytosines(string motif) =>
        Starts(motif).SelectMany(start => new[] { start, start + motif.Length - 1 });

    private string[] Rows(IEnumerable<int> positions, Func<int, double> level, int reads = 10)
    {
        string Row(int position)
        {
            var methylated = Enumerable.Range(0, reads).Count(_ => random.NextDouble() < level(position));
            return $"chr1 {position + 1} {position + 1} NA {methylated} {reads - methylated}";
        }

        return [.. positions.Select(Row)];
    }
}
