using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>The samples and their flags. Its cursor is a sample's number.</summary>
internal sealed class SampleQuery(Dataset dataset, V1.SamplesRequest request)
    : RowQuery<V1.SamplePage, V1.Sample>(dataset, request)
{
    /// <summary>A dataset from before the checks has its reads counted on demand.</summary>
    public override bool IsHeavy => Dataset.Manifest.Checks is null;

    protected override IEnumerable<(long Cursor, V1.Sample Row)> RowsFrom(long cursor, CancellationToken cancellation)
    {
        var tallies = Dataset.Manifest.Checks?.Tallies ?? SampleTally.Of(Dataset, threads: 1);
        for (var number = cursor; number < tallies.Count; number++)
        {
            var row = Describe((int)number, tallies[(int)number]);
            if (Dataset.Manifest.Checks is { } checks)
            {
                AddCheck(row, (int)number, checks);
            }

            yield return (number, row);
        }
    }

    private V1.Sample Describe(int number, SampleTally tally)
    {
        var manifest = Dataset.Manifest;
        var sample = manifest.Samples[number];
        var cellType = Dataset.Tree.Names[sample.Node];
        return new V1.Sample
        {
            CellType = cellType,
            File = manifest.Rows.Count == manifest.Samples.Count ? manifest.Rows[number].File : OnlyFileOf(cellType),
            Donor = sample.Donor ?? "",
            Sites = (int)tally.Sites,
            Depth = sample.HasCounts ? (float)tally.MeanDepth() : float.NaN,
            MeanLevel = (float)tally.MeanLevel(),
            Name = sample.Name,
            MixedShare = float.NaN,
        };
    }

    private string OnlyFileOf(string cellType) =>
        Dataset.Manifest.Rows.Where(file => file.CellTypes.Contains(cellType)).ToList() is [var only] ? only.File : "";

    private void AddCheck(V1.Sample row, int number, StudyChecks checks)
    {
        var findings = checks.Samples.Findings.Where(finding => finding.Sample == number).ToList();
        var tooAlike = checks.Samples.TooAlike[Dataset.Manifest.Samples[number].Node];
        row.File = checks.Sources[number].File;
        row.Column = checks.Sources[number].Column;
        row.Flags.Add(findings.Select(finding => finding.Flag.Word()));
        row.LooksLike = findings.Find(finding => finding.LooksLike is not null)?.LooksLike ?? "";
        row.MixedShare = (float)(findings.Max(finding => finding.Share) ?? double.NaN);
        row.TooAlike.Add(tooAlike.Select(node => Dataset.Tree.Names[node]));
        row.Checked = !checks.Samples.Uncompared.Contains(number);
        row.Evidence = string.Join(' ', findings.Select(finding => $"It {finding.Evidence}"));
    }
}
