using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Queries.Tables;

/// <summary>The changes that enrichment counts, and their matched controls. Its cursor is a row.</summary>
internal sealed class BackgroundQuery : RowQuery<V1.BackgroundPage, V1.MatchedPlace>
{
    private static readonly string[] Roles = ["change", "control"];

    private readonly ContrastFilter contrasts;
    private readonly string? role;

    public BackgroundQuery(Dataset dataset, V1.BackgroundRequest request)
        : base(dataset, request)
    {
        if (dataset.Manifest.PathOf(DatasetLayout.Background) is null)
        {
            throw dataset.HasCountModel
                ? Refusal.Unknown("This dataset is from a release that drew no background. Build it again.")
                : Refusal.NoCountModel("changes to match");
        }

        contrasts = new ContrastFilter(dataset.Tree, request.Branches, request.Direction);
        role = request.Role == "" ? null : Roles[Choices.OneOf("role", request.Role, Roles)];
    }

    /// <summary>A narrow filter may read the whole table for one page.</summary>
    public override bool IsHeavy => true;

    // HOMER and GREAT want each region under a name of its own.
    protected override BedFields<V1.MatchedPlace> Bed => new(
        Name: place => $"{place.Branch}:{place.Direction}:{place.Role}:{place.Chrom}:{place.Start}",
        Value: place => place.Role == Roles[0] ? 1 : 0);

    protected override IEnumerable<(long Cursor, V1.MatchedPlace Row)> RowsFrom(
        long cursor, CancellationToken cancellation)
    {
        using var table = Dataset.OpenBackground();
        for (var row = cursor; row < table.Count; row++)
        {
            var place = table[(int)row];
            if (contrasts.Admits(place.Contrast) && (role is null || role == RoleOf(place)))
            {
                yield return (row, Describe(place));
            }
        }
    }

    private static string RoleOf(MatchedPlace place) => Roles[place.IsControl ? 1 : 0];

    private V1.MatchedPlace Describe(MatchedPlace place) => new()
    {
        Chrom = place.Locus.Chromosome.Name,
        Start = place.Locus.Span.Start,
        End = place.Locus.Span.End,
        Branch = Dataset.Tree.Names[place.Contrast.Branch],
        Direction = place.Contrast.Direction,
        Role = RoleOf(place),
    };
}
