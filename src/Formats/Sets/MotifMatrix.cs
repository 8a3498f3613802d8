using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Enrichment.Sets;

namespace PhyloEpi.Tracks.Formats.Sets;

/// <summary>One motif's rows as a file has them: counts or shares, by base or by position.</summary>
/// <param name="line">That of its title.</param>
internal sealed class MotifMatrix(string path, long line, string name, TextRow[] rows)
{
    private const string BaseLetters = "ACGT";

    // What shares are taken to rest on, where the file does not say.
    private const double UsualSites = 100;
    private const double RoundingOfShares = 0.05;

    /// <summary>Whether the layout says so. Otherwise the rows tell.</summary>
    public bool IsByPosition { get; init; }

    /// <summary>0 if the file does not say, as for <see cref="Positions"/>.</summary>
    public double Sites { get; init; }

    public double Positions { get; init; }

    public Motif ToMotif()
    {
        var matrix = ByPosition();
        if (matrix.Length is 0 or > Motif.MostPositions)
        {
            throw Error($"has {matrix.Length} positions; a motif needs 1 to {Motif.MostPositions}.");
        }

        if (Positions > 0 && Positions != matrix.Length)
        {
            throw Error($"should have {Positions} positions, but has {matrix.Length}. The file may be cut short.");
        }

        var sites = Sites > 0 ? Sites : UsualSites;
        var scale = matrix.All(AreShares) ? sites : 1;
        var counts = Array.ConvertAll(matrix, position => Array.ConvertAll(position, number => scale * number));
        return new Motif(name.Trim() is "" ? $"line {line}" : Wording.WithoutControls(name.Trim()), counts);
    }

    private static bool AreShares(double[] numbers) =>
        numbers.Length == Motif.Bases && Math.Abs(numbers.Sum() - 1) <= RoundingOfShares;

    private static int BaseOf(TextRow row) =>
        row[0].TrimEnd(':') is [var letter] ? BaseLetters.IndexOf(char.ToUpperInvariant(letter)) : -1;

    private double[][] ByPosition()
    {
        var isLabelled = rows.Any(row => BaseOf(row) >= 0);
        double[][] numbers = [.. rows.OrderBy(BaseOf).Select(NumbersOf)];
        if (isLabelled || (!IsByPosition && rows.Length == Motif.Bases && !numbers.All(AreShares)))
        {
            var hasEachBase = !isLabelled
                || rows.Select(BaseOf).Order().SequenceEqual(Enumerable.Range(0, Motif.Bases));
            return hasEachBase && numbers.All(row => row.Length == numbers[0].Length)
                ? [.. numbers[0].Select((_, position) => Array.ConvertAll(numbers, row => row[position]))]
                : throw Error("needs a row for each of A, C, G and T, all of one length.");
        }

        return Array.Find(rows, row => row.Cells.Length != Motif.Bases) is { } odd
            ? throw InputException.At(path, odd.Line, $"{odd} should be four numbers, for A, C, G and T.")
            : numbers;
    }

    private double[] NumbersOf(TextRow row) => [.. row.Cells.Skip(BaseOf(row) >= 0 ? 1 : 0).Select(cell =>
        Numbers.Real(cell) is >= 0 and <= int.MaxValue and var number
            ? number
            : throw InputException.At(
                path, row.Line, $"{Wording.Quote(cell)} should be a count or a share. Log-odds are not read."))];

    private InputException Error(string problem) =>
        InputException.At(path, line, $"the motif {Wording.Quote(name.Trim())} {problem}");
}
