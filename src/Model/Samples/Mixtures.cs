namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>
/// Finds samples that are partly or wholly another cell type, by how they differ from their replicates.
/// </summary>
internal sealed class Mixtures(Labels labels, Profiles profiles, Distances distances, double[] noises)
{
    private const double MinShare = 0.17;
    private const double WholeShare = 0.75;
    private const double MaxShare = 1.3;
    private const double MinScore = 3.5;
    private const double MinBreadth = 2;
    private const int MaxSources = 12;

    // A sample is plainly a neighbour if its replicates are this many times as far.
    private const double PlainlyNearer = 3;

    /// <summary>Flags the clearest case and sets the sample aside, until there is none.</summary>
    public List<Finding> Find()
    {
        List<Finding> findings = [];
        var suspects = labels.CellTypes.Select(Clearest).OfType<Mixture>().OrderByDescending(fit => fit.Clarity);
        foreach (var node in suspects.Select(fit => labels.Samples[fit.Sample].Node).ToList())
        {
            // A mixed sample misleads as a replicate and as a source, so the rest are judged again without it.
            while (Clearest(node) is { } fit)
            {
                findings.Add(Describe(fit));
                labels.SetAside(fit.Sample);
            }
        }

        return findings;
    }

    private Mixture? Clearest(int node) => labels.Of(node).Length < 2
        ? null
        : labels.Of(node).SelectMany(Fits).Where(IsClear).MaxBy(fit => fit.Clarity);

    private IEnumerable<Mixture> Fits(int sample)
    {
        var sources = labels.CellTypes.Except([labels.Samples[sample].Node])
            .OrderBy(node => Apart(sample, labels.Of(node)) - Apart(labels.Replicates(sample)[0], labels.Of(node)));
        return sources.Take(MaxSources).Select(new MixtureFit(profiles, labels, sample, noises).Towards);
    }

    private double Apart(int sample, int[] others) => others.Average(other => distances.Observed(sample, other));

    private bool IsClear(Mixture fit)
    {
        var toSource = Apart(fit.Sample, labels.Of(fit.Source));
        var toReplicates = Apart(fit.Sample, labels.Replicates(fit.Sample));
        var isPlainlyNearer = fit.Share >= WholeShare && PlainlyNearer * toSource < toReplicates;
        return fit is { Share: >= MinShare and <= MaxShare, Score: >= MinScore, Breadth: >= MinBreadth }
            && (isPlainlyNearer || !ShadesInto(fit.Sample, fit.Source));
    }

    /// <summary>
    /// A cell type shades into its parent and its children, and its replicates differ in how far. That also moves them
    /// towards whatever resembles a child: CD8 cells with many naive ones seem to hold naive CD4 cells.
    /// </summary>
    private bool ShadesInto(int sample, int source)
    {
        var node = labels.Samples[sample].Node;
        Distance observed = distances.Observed;
        bool ResemblesSource(int[] child) =>
            observed.Between(child, labels.Of(source)) < observed.Between(child, labels.Replicates(sample));
        return labels.Tree.Neighbours(node).Contains(source)
            || labels.Tree.Children(node).ToArray().Select(labels.Of).Any(ResemblesSource);
    }

    private Finding Describe(Mixture fit)
    {
        var source = labels.Tree.Names[fit.Source];
        var share = Math.Round(fit.Share, digits: 2);
        if (share >= WholeShare)
        {
            var evidence = $"looks like {source}, and not like its replicates.";
            return new Finding(fit.Sample, SampleFault.Swapped, evidence) { LooksLike = source };
        }

        return new Finding(fit.Sample, SampleFault.Mixed, $"seems to be about {100 * share:F0}% {source}.")
        {
            LooksLike = source,
            Share = share,
        };
    }
}
