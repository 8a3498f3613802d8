using PhyloEpi.Tracks.Formats.Calls.Reading;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>
/// Tells a text file's format from its first rows. They are read in every format that has their shape. A format that
/// the sheet names is checked like any other, and where two survive and differ, the user is asked.
/// </summary>
internal sealed class FormatDetector(CallRequest request)
{
    private const string NotLevels = "^\"?track.*(methylation counts|logit| CH[GH] methylation)";

    private readonly string path = request.Path;
    private readonly FormatChoice choice = request.Choice;

    private IEnumerable<CallFormat> Formats => choice.Columns is { } columns
        ? [CallFormat.Described(columns)]
        : KnownFormats.All.Where(format => choice.Name is null || format.Name == choice.Name);

    public CallLayout Detect()
    {
        var head = TextHead.Read(path);
        if (head.Rows.Count == 0)
        {
            throw InputException.In(path, "there are no rows of methylation calls in this file.");
        }

        if (head.Preamble != "" && Evidence.Matches(head.Preamble, NotLevels))
        {
            throw InputException.In(path, "its track line says that it does not hold CpG methylation levels. Use "
                + "MethylDackel's default output.");
        }

        head = MixesTabsWithSpaces(head) ? TextHead.Read(path, RowReader.Whitespace) : head;
        var evidence = new Evidence(path, head);
        var survivors = Survivors(evidence);
        var chosen = survivors.FirstOrDefault(candidate => MissingSample(candidate) is null);
        var table = choice.AllowsTable && chosen?.Format.IsPlain != false ? WideTable.Detect(request, head) : null;
        if (table is not null && IsBetter(table, chosen?.Layout, evidence))
        {
            return Tried(choice.ApplyTo(table), head);
        }

        if (chosen is null)
        {
            throw survivors is [var first, ..]
                ? MissingSample(first)!
                : new LayoutAdvice(request, head).Unrecognised(evidence, Formats);
        }

        AskIfAmbiguous(chosen, survivors, head);
        return chosen.Layout with { Samples = [.. request.Samples.Select(sample => Pick(chosen, sample))] };
    }

    /// <summary>As old modkit and files edited by hand do, so that some cell holds several numbers.</summary>
    private static bool MixesTabsWithSpaces(TextHead head)
    {
        static bool HoldsSeveralCells(string cell) => cell.Contains(' ')
            && Numbers.Position(cell) < 0
            && cell.Split(' ').Skip(1).Any(part => !double.IsNaN(Numbers.Real(part)));

        var isNamed = head.Header?.Cells.Length == head.ColumnCount && TextHead.ChromosomeColumn(head.Header) >= 0;
        return head.Separator == '\t' && !isNamed && head.Rows.Any(row => row.Cells.Any(HoldsSeveralCells));
    }

    /// <summary>
    /// Whether the header says more than the plain format that fits, if one does. A header whose counts are not
    /// understood must not leave only the level to be read.
    /// </summary>
    private static bool IsBetter(CallLayout table, CallLayout? format, Evidence evidence) => table.Samples switch
    {
        [{ Label: "", HasCounts: false }] => format is null && !evidence.BeliesItsHeader,
        [{ Label: "" } only] when only.Methylated == format?.Samples[0].Methylated => table.FirstBase is not null,
        _ => true,
    };

    private static int NumberOf(SampleRequest sample, Candidate candidate) =>
        sample.Column == "" && candidate.Layout.Samples.Count == 1 ? 1 : Numbers.Integer(sample.Column);

    private static SampleColumns Pick(Candidate candidate, SampleRequest sample) =>
        candidate.Layout.Samples[NumberOf(sample, candidate) - 1] with { Request = sample };

    private CallLayout Tried(CallLayout table, TextHead head)
    {
        try
        {
            Trial.Run(path, table);
            return table;
        }
        catch (InputException objection) when (table.Samples.Count == 1)
        {
            throw new LayoutAdvice(request, head).Misnamed(objection);
        }
    }

    /// <summary>The best first.</summary>
    private Candidate[] Survivors(Evidence evidence)
    {
        CallFormat[] shaped = [.. Formats.Where(evidence.HasShape)];
        CallFormat[] likely = [.. shaped.Where(evidence.SpeaksFor)];

        // The sheet's word stands in for a missing mark or header. A name's last layout assumes the least.
        var tried = likely is [] && choice.Name is not null ? shaped.Reverse() : likely;
        var passed = tried.Select(format => evidence.Try(format, choice)).OfType<Candidate>();
        Candidate[] survivors = [.. passed.Where(candidate => !MayBeAnySignal(candidate))];
        Candidate[] marked = [.. survivors.Where(candidate => candidate.Format.Mark != "")];
        return marked is [] || choice.Name is not null ? survivors : marked;
    }

    /// <summary>Coverage and ChIP tracks look like regions in percent, so the sheet must vouch for those.</summary>
    private bool MayBeAnySignal(Candidate candidate) => choice is { Name: null, Unit: null }
        && candidate.Layout is { Rows: SiteUnit.Region, Samples: [{ HasCounts: false }] }
        && candidate.Calls.Any(seen => seen.Call.Methylated > seen.Call.Total);

    private InputException? MissingSample(Candidate candidate)
    {
        var count = candidate.Layout.Samples.Count;
        var missing = request.Samples.FirstOrDefault(
            sample => NumberOf(sample, candidate) < 1 || NumberOf(sample, candidate) > count);
        return missing is null ? null : InputException.In(path, count == 1
            ? $"the sheet asks for the column {Wording.Quote(missing.Column)}, but this is a {candidate.Format.Name} "
                + "file of one sample."
            : $"this looks like a {candidate.Format.Name} file of {count} samples. In the sheet, a column named column "
                + $"must give each sample's number, from 1 to {count}.");
    }

    private void AskIfAmbiguous(Candidate chosen, Candidate[] survivors, TextHead head)
    {
        List<Candidate> rivals = [.. survivors.Where(other => other != chosen && MissingSample(other) is null)];

        // Two bare numbers are what most home-made files hold too, and nothing between them says which is which.
        var isBare = chosen.Format is { IsPlain: true, Mark: "" } && head.ColumnCount - head.FirstColumn == 5;
        if (isBare && choice is { Name: null, Unit: null })
        {
            rivals.AddRange(new LayoutGuesses(path, head).All());
        }

        rivals.RemoveAll(rival => chosen.FirstDifference(rival) is null);
        if (rivals.Count > 0)
        {
            throw new LayoutAdvice(request, head).Ambiguous([chosen, .. rivals]);
        }
    }
}
