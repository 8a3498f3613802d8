using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Sets;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute;
using PhyloEpi.Tracks.Precompute.Enrichment;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Pipeline.Tests.Enrichment;

public sealed class NullTests(ITestOutputHelper output)
{
    private const int Plantings = 10;
    private const int ChangesPerContrast = 40;

    [Fact]
    public void ChangesAtRandomAmongRealSitesSeldomGiveASet()
    {
        using var folder = new TempFolder();
        var dataset = Builds.Run(
            folder["blood"], Builds.Blood, "--paper-only",
            "--genes", Repository.SharedData("enrichment/GREATv4.genes.mm9.tsv.gz"),
            "--features", Repository.SharedData("mm9/cpgIslandExt.txt.gz"));
        var path = Repository.SharedData("enrichment/GO_bp_April_2015.mouse.gmt.gz");
        Collection<GeneSet> geneSets = new("GO", path, GeneSetFile.Read(path));

        List<ContrastResult> results = [];
        for (var seed = 0; seed < Plantings; seed++)
        {
            Change[] changes = [.. Planted(dataset, new Random(seed))];
            var changed = dataset.WithTotals(totals => totals with { Changes = changes.Length });
            var survey = StudySurvey.Of(changed, new StoredReads(dataset, threads: 1).Source, changes);
            SetFamily[] sets = [FeatureFamily.Of(dataset, survey, []), GeneFamily.Of(dataset, survey, [geneSets], [])];
            results.AddRange(changes.Select(change => change.Contrast).Distinct().Select(contrast =>
                new ContrastResult(contrast, survey, sets, new Caveats[changes.Length])));
        }

        var (tested, enriched) = (results.Count(own => own.IsTested), results.Count(own => own.IsEnriched));
        output.WriteLine($"{enriched} of {tested} branches and directions have a set.");
        Assert.InRange(tested, 200, 240);
        Assert.InRange(enriched, 0, 0.05 * tested);
    }

    // A change is a random site, with up to five of those that follow it closely.
    private static IEnumerable<Change> Planted(Dataset dataset, Random random)
    {
        var chance = 2.0 * dataset.Tree.Branches.Count() * ChangesPerContrast / dataset.Manifest.Totals.Sites;
        foreach (var shard in dataset.Shards)
        {
            using var sites = dataset.OpenSites(shard);
            var starts = sites.Starts.ToArray();
            foreach (var first in Enumerable.Range(0, starts.Length).Where(_ => random.NextDouble() < chance))
            {
                int[] run = [.. starts.Skip(first).Take(random.Next(1, 7)).Where(start => start < starts[first] + 500)];
                var locus = new Locus(shard.Chromosome, new Interval(run[0], run[^1] + Interval.SiteLength));
                var branch = random.Next(1, dataset.Tree.Count);
                yield return new(locus, dataset.Tree.Parent(branch), branch, run.Length, random.Next(2) - 0.5f, 0);
            }
        }
    }
}
