using PhyloEpi.Tracks.Formats.Calls.Reading;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>Says why a file's format is not clear, and offers only formats that have been tried on it.</summary>
internal sealed class LayoutAdvice(CallRequest request, TextHead head)
{
    public const string ColumnWords = "The words are chrom, start or pos, end, strand, context; M, U and N for the "
        + "methylated, unmethylated and total reads; M/N, percent, fraction; _ for a column to skip; and 0-based or "
        + "1-based.";

    private const string NameTheColumns = "name the columns in a header, or in order in the sheet's format column.";

    public InputException Ambiguous(IReadOnlyList<Candidate> candidates)
    {
        var line = candidates[0].FirstDifference(candidates[1])!.Line;
        return InputException.At(request.Path, line, "without a header that names the columns, the file can be read "
            + $"in more than one way. {Choices(candidates, line)}");
    }

    /// <summary>For a table whose rows are not what its header says.</summary>
    public InputException Misnamed(InputException objection)
    {
        var guesses = new LayoutGuesses(request.Path, head).All();
        return guesses is [] ? objection : new InputException($"{objection.Message} {Remedy(guesses)}");
    }

    /// <param name="formats">Those that the sheet allows.</param>
    public InputException Unrecognised(Evidence evidence, IEnumerable<CallFormat> formats)
    {
        var mayGuess = request.Samples.Count == 1 && !evidence.BeliesItsHeader;
        var guesses = mayGuess ? new LayoutGuesses(request.Path, head).All() : [];
        if (request.Choice.AllowsTable && WideTable.MissingSample(request, head) is { } missing)
        {
            // A column that is named for something else is not offered, unless its counts bear out a level.
            guesses.RemoveAll(guess => guess.Layout.Samples[0] is { Level: < 0 } or { Methylated: < 0 });
            return new InputException(guesses is [] ? missing : $"{missing} {Remedy(guesses)}");
        }

        // A format that has a header of its own is the less likely one for a file without.
        var objections = evidence.Objections.OrderBy(objection => objection.Format.Header != "" && head.Header is null);
        var problem = objections.ToArray() is [var (format, reason), ..]
            ? $"{reason.Message} So it cannot be read as {format.Name}."
            : InputException.At(request.Path, head.Rows[0].Line, Misfit(formats)).Message;
        return new InputException($"{problem} {DetectedInstead() ?? Remedy(guesses)}");
    }

    private static string SheetWords(Candidate candidate) =>
        candidate.Layout.IsFreeForm ? candidate.Format.Columns.TrimEnd('.', ' ') : candidate.Format.Name;

    private string Misfit(IEnumerable<CallFormat> formats) => request.Choice.Name switch
    {
        null => $"the rows, starting with {head.Rows[0]}, fit no known format of methylation calls.",
        KnownFormats.Table => "a table needs a header with the columns chrom, and pos or start.",
        KnownFormats.Array => "the sheet says array, but no row has the id of a probe, such as cg00000029.",
        KnownFormats.BigWig => "the sheet says bigwig, but this is text.",
        var name => $"the sheet says {name} ({Outline(formats.First())}), but the rows are like {head.Rows[0]}.",
    };

    private static string Outline(CallFormat format) => format.Roles.Contains(Role.End)
        ? $"{format.Columns}, with end - start = {string.Join(" or ", format.Widths)}"
        : format.Columns;

    /// <summary>The advice to take the format out of the sheet, if the file can then be read.</summary>
    private string? DetectedInstead()
    {
        if (request.Choice == FormatChoice.None)
        {
            return null;
        }

        try
        {
            var layout = new FormatDetector(request with { Choice = FormatChoice.None }).Detect();
            return $"With the sheet's format left empty, it is read as {layout.Format}.";
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string Remedy(List<Candidate> guesses) => guesses is [var first, ..]
        ? $"You can name the columns. {Choices(guesses, SeenCall.MostTelling(first.Calls)!.Line)}"
        : $"If the rows are sound calls of CpGs or regions, {NameTheColumns} {ColumnWords}";

    private string Choices(IEnumerable<Candidate> candidates, long line)
    {
        string Choice(Candidate candidate)
        {
            var call = candidate.Calls.FirstOrDefault(call => call.Line == line);
            return $"\n    {SheetWords(candidate)}: {call?.Reads(candidate.Layout) ?? "no reads"}";
        }

        var row = head.Rows.First(row => row.Line == line);
        return $"In the sheet's format column, put what gives the true meaning of the row {row}:"
            + string.Concat(candidates.Select(Choice))
            + $"\n    If none does, {NameTheColumns} {ColumnWords}";
    }
}
