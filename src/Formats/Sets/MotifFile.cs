using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model.Enrichment.Sets;

namespace PhyloEpi.Tracks.Formats.Sets;

/// <summary>Reads motifs in the layouts of JASPAR, HOMER, MEME and TRANSFAC.</summary>
public static partial class MotifFile
{
    private const int MaxBytes = 64 << 20;
    private const int MostMotifs = 20_000;

    public static IReadOnlyList<Motif> Read(string path)
    {
        TextRow[] lines =
        [
            .. InputFile.ReadText(path, MaxBytes).Split('\n')
                .Select((line, index) => new TextRow(index + 1, WordsOf(line)))
                .Where(line => line.Cells.Length > 0 && !line[0].StartsWith('#')),
        ];
        var matrices = lines.Any(line => line[0] == "MOTIF") ? Meme(path, lines)
            : lines.Any(IsTransfacHeader) ? Transfac(path, lines)
            : Titled(path, lines);
        Motif[] motifs = [.. matrices.Take(MostMotifs + 1).Select(matrix => matrix.ToMotif())];
        return motifs.Length switch
        {
            0 => throw InputException.In(path, "no motifs were found. Give a file of JASPAR, MEME or HOMER motifs."),
            > MostMotifs => throw InputException.In(path, $"it has more than the limit of {MostMotifs:N0} motifs."),
            _ => motifs,
        };
    }

    private static string[] WordsOf(string line) =>
        line.Split([' ', '\t', '[', ']', '|'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static bool IsTransfacHeader(TextRow line) => line[0] is "P0" or "PO";

    private static bool IsNumbers(TextRow line) => !double.IsNaN(line.Number(0));

    /// <summary>Each title with the lines up to the next.</summary>
    private static IEnumerable<TextRow[]> Entries(TextRow[] lines, Func<TextRow, bool> isTitle)
    {
        int[] titles = [.. Enumerable.Range(0, lines.Length).Where(index => isTitle(lines[index])), lines.Length];
        return titles.Zip(titles.Skip(1), (first, end) => lines[first..end]);
    }

    // ">MA0081.2 SPIB", or HOMER's ">consensus name/origin threshold".
    private static IEnumerable<MotifMatrix> Titled(string path, TextRow[] lines) =>
        Entries(lines, line => line[0].StartsWith('>')).Select(entry =>
        {
            var title = new TextRow(entry[0].Line, WordsOf(string.Join(' ', entry[0].Cells)[1..]));
            var isHomer = !double.IsNaN(title.Number(2));
            var name = isHomer ? title[1].Split('/')[0] : $"{title[1]} {title[0]}";
            return new MotifMatrix(path, title.Line, name, entry[1..]);
        });

    private static IEnumerable<MotifMatrix> Meme(string path, TextRow[] lines) =>
        Entries(lines, line => line[0] == "MOTIF").Select(entry =>
        {
            TextRow[] matrix = [.. entry.SkipWhile(line => line[0] != "letter-probability")];
            var settings = MemeSetting().Matches(string.Join(' ', matrix.FirstOrDefault()?.Cells ?? []))
                .ToLookup(match => match.Groups["key"].Value, match => Numbers.Real(match.Groups["value"].Value));
            var title = entry[0];
            var name = title[2] == "width" ? title[1] : $"{title[2]} {title[1]}";
            return new MotifMatrix(path, title.Line, name, [.. matrix.Skip(1).TakeWhile(IsNumbers)])
            {
                IsByPosition = true,
                Sites = settings["nsites"].FirstOrDefault(),
                Positions = settings["w"].FirstOrDefault(),
            };
        });

    // A row is its number, the four counts and perhaps a consensus.
    private static IEnumerable<MotifMatrix> Transfac(string path, TextRow[] lines) =>
        Entries([new TextRow(0, ["//"]), .. lines], line => line[0] == "//")
            .Where(entry => entry.Any(IsTransfacHeader))
            .Select(entry =>
            {
                var names = entry.Where(line => line[0] is "AC" or "ID").Select(line => line[1]).Distinct().Reverse();
                var rows = entry.SkipWhile(line => !IsTransfacHeader(line)).Skip(1).TakeWhile(IsNumbers)
                    .Select(line => new TextRow(line.Line, [.. line.Cells.Skip(1).Take(Motif.Bases)]));
                return new MotifMatrix(path, entry[1].Line, string.Join(' ', names), [.. rows]) { IsByPosition = true };
            });

    [GeneratedRegex(@"(?<key>\w+) ?= ?(?<value>\S+)")]
    private static partial Regex MemeSetting();
}
