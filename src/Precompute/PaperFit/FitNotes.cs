using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.PaperFit;

/// <summary>What a reader should know of the fit of the paper's model.</summary>
internal static class FitNotes
{
    private const string NotFitted = "The paper's model was not fitted: its parameters come from --params.";

    public static IEnumerable<string> Of(Dataset dataset)
    {
        var (genome, byChromosome) = dataset.Models;
        if (genome.Sites < dataset.Manifest.Totals.Sites)
        {
            yield return $"The fit and its log-likelihood rest on a sample of {genome.Sites:N0} of the "
                + $"{dataset.Manifest.Totals.Sites:N0} sites.";
        }

        foreach (var note in genome.Estimation?.Notes ?? [NotFitted])
        {
            yield return note;
        }

        string[] doubtful = [.. byChromosome.Keys.Where(name => IsDoubtful(byChromosome[name], genome))];
        if (doubtful.Length > 0)
        {
            yield return $"The fit has not converged, or cannot determine a branch, on {string.Join(", ", doubtful)}. "
                + "`phyloepi model` has the details.";
        }

        var withoutFit = dataset.Genome.Chromosomes.Count(chromosome =>
            dataset.ShardsOf(chromosome).Count > 0 && !byChromosome.ContainsKey(chromosome.Name));
        if (withoutFit > 0 && (byChromosome.Count > 0 || dataset.Manifest.Options.PerChromosome))
        {
            yield return $"The genome-wide fit is used for {withoutFit:N0} of the chromosomes: a fit of its own takes "
                + $"{PaperFitStage.MinChromosomeSites} sites.";
        }
    }

    // A branch that the whole genome cannot determine has a note already.
    private static bool IsDoubtful(ModelFit chromosome, ModelFit genome) =>
        chromosome.Estimation is { } own
        && (!own.Converged || own.UndeterminedBranches.Except(genome.Estimation!.UndeterminedBranches).Any());
}
