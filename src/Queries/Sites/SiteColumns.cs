using Google.Protobuf.Collections;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Queries.Text;

namespace PhyloEpi.Tracks.Queries.Sites;

/// <summary>
/// The columns of sites as text, where each list is spread over the cell types. Scripts rely on their names and order,
/// so new ones go last.
/// </summary>
internal static class SiteColumns
{
    public static IEnumerable<TextColumn<V1.Site>> Of(Dataset dataset, string[] cellTypes, bool withPosteriors)
    {
        yield return new("chrom", (line, site) => line.Text(site.Chrom));
        yield return new("start", (line, site) => line.Integer(site.Start));
        yield return new("end", (line, site) => line.Integer(site.End));
        yield return new("category", (line, site) => line.Plain(site.Category));
        yield return new("rate", (line, site) => line.Number(site.Rate));
        foreach (var (cell, name) in cellTypes.Index())
        {
            yield return new($"{name}.state", (line, site) => line.Letter(site.States[cell]));
            yield return new($"{name}.level", (line, site) => line.Number(site.Levels[cell]));
        }

        if (dataset.HasCountModel)
        {
            yield return new("p_change", (line, site) => line.Number(site.PChange));
            foreach (var (cell, name) in cellTypes.Index())
            {
                foreach (var estimate in withPosteriors ? Enum.GetValues<Estimate>() : [Estimate.Level])
                {
                    yield return new(
                        EstimateShard.ColumnName(name, estimate),
                        (line, site) => line.Number(ListOf(site, estimate)[cell]));
                }
            }
        }

        yield return new("adjacent_cpgs", (line, site) => line.Integer(site.AdjacentCpgs));
        yield return new("island", (line, site) => line.Flag(site.Island));
        yield return new("promoter", (line, site) => line.Text(site.Promoter));
        yield return new("gene", (line, site) => line.Text(site.Gene));
        if (dataset.HasProbes)
        {
            yield return new("probe", (line, site) => line.Text(site.Probe));
        }
    }

    private static RepeatedField<float> ListOf(V1.Site site, Estimate estimate) => estimate switch
    {
        Estimate.Level => site.Estimates,
        Estimate.Lower => site.Posteriors.Lower,
        Estimate.Upper => site.Posteriors.Upper,
        Estimate.ChanceU => site.Posteriors.PU,
        Estimate.ChanceP => site.Posteriors.PP,
        _ => site.Posteriors.PM,
    };
}
