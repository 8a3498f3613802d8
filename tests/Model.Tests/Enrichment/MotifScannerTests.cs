using System.Text;
using PhyloEpi.Tracks.Model.Enrichment.Sets;

namespace PhyloEpi.Tracks.Model.Tests.Enrichment;

public sealed class MotifScannerTests
{
    private readonly Random random = new(1);

    [Fact]
    public void ItFindsWhatScoringEveryPositionFinds()
    {
        var motifs = Arrays.Of(70, index => RandomMotif(5 + (index % 26)));
        var penalties = Array.ConvertAll(motifs, MotifPenalties.Of);
        var sequences = Arrays.Of(150, _ => random.GetString("ACGTACGTacgtACGTacgtACGTN", random.Next(600)));

        var found = Scan(motifs, sequences);

        Assert.True(found.Sum(own => own.Length) > 200);
        Assert.All(sequences.Zip(found), pair => Assert.Equal(
            Enumerable.Range(0, motifs.Length).Where(motif => Occurs(penalties[motif], pair.First.ToUpperInvariant())),
            pair.Second.Order()));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(30)]
    public void OneRandomWordInTenThousandMatches(int positions)
    {
        var found = Scan([RandomMotif(positions)], Arrays.Of(4000, _ => random.GetString("ACGT", 499 + positions)));

        // 500 words on each of two strands.
        Assert.InRange(found.Average(own => own.Length), 0.07, 0.11);
    }

    [Fact]
    public void AMatchMayLieAtEitherEndAndOnEitherStrand()
    {
        var motif = new Motif("", [.. "GGAAGTC".Select(own => "ACGT".Select(any => any == own ? 50.0 : 0).ToArray())]);

        var found = Scan([motif], ["GGAAGTCTT", "TTTggaagtc", "AGACTTCC", "TTGGAAGT", "GGANGTC"]);

        Assert.Equal([1, 1, 1, 0, 0], found.Select(own => own.Length));
    }

    private static int[][] Scan(Motif[] motifs, string[] sequences) =>
        new MotifScanner(motifs).Scan([.. sequences.Select(text => Encoding.ASCII.GetBytes(text))]);

    private static bool Occurs(MotifPenalties motif, string sequence)
    {
        var reverse = string.Concat(sequence.Reverse().Select(letter => "TGCAN"["ACGTN".IndexOf(letter)]));
        var both = $"{sequence}N{reverse}";
        return Enumerable.Range(0, Math.Max(0, both.Length - motif.ByPosition.Length + 1)).Any(start =>
            motif.ByPosition.Select((bases, offset) => PenaltyOf(bases, both[start + offset])).Sum() <= motif.Limit);

        static int PenaltyOf(byte[] bases, char letter) => letter == 'N' ? 1000 : bases["ACGT".IndexOf(letter)];
    }

    private Motif RandomMotif(int positions) =>
        new("", Arrays.Of(positions, _ => Arrays.Of(Motif.Bases, _ => 100 * Math.Pow(random.NextDouble(), 4))));
}
