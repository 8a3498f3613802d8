using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Calls.Detection;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>The columns of one sample of an array's table. One that it lacks is -1.</summary>
/// <param name="Label">Empty if the names only say what the columns hold.</param>
internal sealed record ArraySample(string Label, int Value, int Methylated, int Unmethylated, int Detection);

/// <summary>The samples that the header of an array's table names, and which of them the sheet asks for.</summary>
internal sealed partial class ArrayColumns
{
    private const int LongestName = 300;
    private const string Mark = "[-._: ]";

    private const string Kinds = $"(?<detection>(det(ection|ect)?{Mark}*)?p{Mark}?val(ue)?s?|det(ection|ect)?{Mark}*p"
        + "|detection)"
        + $"|(?<unmethylated>un{Mark}?meth(ylated)?({Mark}*(signal|intensity))?|signal{Mark}?a|u)"
        + $"|(?<value>(avg{Mark}?)?beta({Mark}?values?)?|m{Mark}?val(ues?)?|value)"
        + $"|(?<methylated>meth(ylated)?({Mark}*(signal|intensity))?|signal{Mark}?b|m)";

    private static readonly StringComparer IgnoreCase = StringComparer.OrdinalIgnoreCase;

    private readonly ArrayHead head;
    private readonly CallRequest request;
    private readonly HashSet<string> claimed;
    private readonly List<NamedColumn> columns = [];
    private readonly ILookup<string, NamedColumn> byLabel;

    public ArrayColumns(ArrayHead head, CallRequest request)
    {
        this.head = head;
        this.request = request;
        claimed = new([.. request.Nodes, .. request.Samples.Select(TableSamples.NameOf)], IgnoreCase);
        for (var column = 0; column < head.FirstRow.Cells.Length; column++)
        {
            // pandas and R put the rows' numbers before the ids.
            var isRowNumber = column < head.IdColumn && !head.FirstRow[column].Contains('.') && !IsClaimed(column);
            if (column != head.IdColumn && !isRowNumber && head.Header?[column] != "")
            {
                columns.Add(Parse(column));
            }
        }

        // A signal stands only beside its partner, so a sample may be named Donor_M.
        var signals = columns.Where(column => column.IsSignal).ToLookup(column => column.Label, IgnoreCase);
        bool IsLone(NamedColumn column) => column.IsSignal && signals[column.Label].All(one => one.Kind == column.Kind);
        columns = [.. columns.Select(column => IsLone(column) ? column.AsValue() : column)];
        byLabel = columns.ToLookup(column => column.Label, IgnoreCase);
    }

    private enum Kind
    {
        Value,
        Methylated,
        Unmethylated,
        Detection,
    }

    private IEnumerable<string> Labels => byLabel.Select(sample => sample.Key).Where(HasValues);

    /// <summary>The named sample; else the cell type's own with its numbered replicates, or the only sample.</summary>
    public ArraySample[] For(SampleRequest sample)
    {
        var name = TableSamples.NameOf(sample);
        bool IsReplicate(string own) =>
            sample.Column == "" && !claimed.Contains(own) && TableSamples.Stems(own).Contains(name, IgnoreCase);
        bool IsMeant(string own) => IgnoreCase.Equals(own, name) || IsReplicate(own);

        var titles = head.GeoLine("!Sample_title");
        string[] labels = [.. columns
            .Where(column => column.Kind == Kind.Value || (column.IsSignal && column.Label != column.Name))
            .Where(column => IsMeant(column.Label) || IsMeant(titles?[column.Index] ?? "")
                || (column.Kind == Kind.Value && IgnoreCase.Equals(column.Name, name)))
            .Select(column => column.Label)
            .Distinct(IgnoreCase)];
        var mayTakeOnly = sample.Column == "" && request.Samples.Count == 1;
        return labels switch
        {
            [] when mayTakeOnly && Labels.ToArray() is [var only] && !claimed.Contains(only) => [Describe(only)],
            [] => throw Missing(name, titles?.Cells.Skip(1) ?? []),
            [_, _, ..] when sample.Column != "" => throw Error($"{Wording.Quote(name)} names more than one sample: "
                + $"{Wording.List(labels)}. Give one of those in the sheet."),
            _ => Array.ConvertAll(labels, Describe),
        };
    }

    private static Kind KindOf(Match match) =>
        Enum.GetValues<Kind>().First(kind => match.Groups[kind.ToString().ToLowerInvariant()].Success);

    // R and pandas number the columns that share a name.
    [GeneratedRegex($@"^({Kinds})(\.+\d+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex KindAlone();

    [GeneratedRegex($"^(?<label>.+?){Mark}+({Kinds})$", RegexOptions.IgnoreCase)]
    private static partial Regex KindLast();

    [GeneratedRegex($"^({Kinds}){Mark}+(?<label>.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex KindFirst();

    private NamedColumn Parse(int index)
    {
        var name = head.Header?[index] ?? "value";
        var match = name.Length > LongestName
            ? null
            : new[] { KindAlone(), KindLast(), KindFirst() }.Select(pattern => pattern.Match(name))
                .FirstOrDefault(match => match.Success);
        if (match is null)
        {
            return new NamedColumn(index, name, name, Kind.Value);
        }

        var column = new NamedColumn(index, name, match.Groups["label"].Value, KindOf(match));
        return column switch
        {
            // In GEO's tables each sample is often followed by a column named just Detection Pval.
            { Kind: Kind.Detection, Label: "" } when columns is [.., var last] => column with { Label = last.Label },

            // Pancreas-Beta is a cell type, and not the betas of Pancreas.
            { Kind: Kind.Value } when request.Nodes.Contains(name, IgnoreCase) => column.AsValue(),
            _ => column,
        };
    }

    private bool IsClaimed(int column) =>
        head.Header?[column] is { } name && TableSamples.Stems(name).Append(name).Any(claimed.Contains);

    private bool HasValues(string label) => byLabel[label].Any(column => column.Kind != Kind.Detection);

    private ArraySample Describe(string label)
    {
        int Only(Kind kind) => byLabel[label].Where(column => column.Kind == kind).ToArray() switch
        {
            [] => -1,
            [var only] => only.Index,
            [var first, var second, ..] => throw Error(head.Header is null
                ? "it has several columns of values but no header. Name the samples in a first line."
                : $"columns {first.Index + 1} and {second.Index + 1}, {Wording.Quote(first.Name)} and "
                    + $"{Wording.Quote(second.Name)}, say the same of one sample. Rename one."),
        };

        return new(label, Only(Kind.Value), Only(Kind.Methylated), Only(Kind.Unmethylated), Only(Kind.Detection));
    }

    private InputException Missing(string name, IEnumerable<string> titles)
    {
        if (columns.Find(column => IgnoreCase.Equals(column.Name, name)) is { } part)
        {
            var content = part.IsSignal ? "one of two signals" : "detection p-values";
            return Error($"{Wording.Quote(name)} holds {content}, and is no sample. In the sheet, name the sample "
                + $"alone{(part.Label == "" ? "" : $": {Wording.Quote(part.Label)}")}.");
        }

        // Only a name that is spelt much alike is offered, or the user would be led to another sample's column.
        var others = Labels.Concat(titles).Where(label => label != "" && !claimed.Contains(label));
        var hint = Wording.Nearest(name, others.Where(label => Wording.AreAlike(name, label)));
        return Error($"the table has no sample {Wording.Quote(name)}. {hint}".TrimEnd() + (Labels.Any(one => one != "")
            ? $" Name one of its samples ({Wording.List(Labels.Select(Wording.Quote))}) in a column of the sheet named "
                + "column."
            : " It holds at most one, without a name: list it once, and leave the sheet's column empty."));
    }

    private InputException Error(string problem) =>
        InputException.At(head.Path, (head.Header ?? head.FirstRow).Line, problem);

    private sealed record NamedColumn(int Index, string Name, string Label, Kind Kind)
    {
        public bool IsSignal => Kind is Kind.Methylated or Kind.Unmethylated;

        public NamedColumn AsValue() => this with { Label = Name, Kind = Kind.Value };
    }
}
