using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Calls.Detection;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>A table of an array's values by probe, and the manifest that places them.</summary>
/// <param name="Samples">In the order of <see cref="CallLayout.Samples"/>.</param>
internal sealed record ArrayTable(ArrayHead Head, IReadOnlyList<ArraySample> Samples, ProbeManifest Manifest)
{
    /// <summary>Null if the file is no such table, or is to be read by positions of its own.</summary>
    public static CallLayout? Detect(CallRequest request, Genome? genome)
    {
        var choice = request.Choice;
        if (choice.Name is not (null or KnownFormats.Table or KnownFormats.Array)
            || ArrayHead.Read(request.Path) is not { } head
            || (choice.Name != KnownFormats.Array && HasOwnPositions(head, request)))
        {
            return null;
        }

        if (choice.FirstBase is not null)
        {
            throw InputException.In(request.Path, "its positions come from the manifest, so take "
                + $"{choice.FirstBase}-based out of the sheet's format column.");
        }

        if (head.FirstRow.Cells[head.IdColumn..] is [_, _, _, ..] cells && cells.All(ProbeId.IsAny))
        {
            throw InputException.At(request.Path, head.FirstRow.Line, "its columns are probes. Transpose it, so that "
                + "each row is a probe and each column a sample.");
        }

        if (head.Header is { } header && header.Cells.Length != head.FirstRow.Cells.Length)
        {
            throw InputException.At(request.Path, header.Line, $"the header has {header.Cells.Length:N0} columns, but "
                + $"the rows have {head.FirstRow.Cells.Length:N0}. Name each column, in quotes if need be.");
        }

        var manifest = request.Manifest ?? throw ManifestAdvice.NoneGiven(head, genome);
        var columns = new ArrayColumns(head, request);
        var samples = request.Samples.SelectMany(columns.For, (owner, own) => (Owner: owner, Columns: own)).ToList();
        SampleColumns[] described = [.. samples.Select(one => new SampleColumns(one.Owner, one.Columns.Label))];
        return new CallLayout(KnownFormats.Array, described, manifest.FirstBase, manifest.BaseReason)
        {
            Rows = SiteUnit.Probe,
            IsOnC = true,
            IsNamed = choice.Name is not null,
            Unit = choice.Unit ?? LevelUnit.Unknown,
            IsUnitStated = choice.Unit is not null,
            ArrayTable = new ArrayTable(head, [.. samples.Select(sample => sample.Columns)], manifest),
        };
    }

    /// <summary>Calls may be named by probes or SNPs. Only a manifest overrules their positions.</summary>
    private static bool HasOwnPositions(ArrayHead head, CallRequest request)
    {
        var text = head.IsSeriesMatrix ? null : TextHead.Read(head.Path);
        if (text?.Header is not { } header
            || TextHead.ChromosomeColumn(header) < 0 || header.Find(ColumnNames.Starts) < 0)
        {
            return head.IdColumn > 1 && head.Header?.Cells.Length != head.FirstRow.Cells.Length;
        }

        return request.Manifest is null
            || !head.FirstRow[head.IdColumn].StartsWith("cg", StringComparison.Ordinal)
            || text.HasRegions(header.Find(ColumnNames.Starts), header.Find(ColumnNames.Ends));
    }
}
