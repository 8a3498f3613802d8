using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Tables;

public sealed class RealTableTests
{
    // A row without any value is no site.
    [Theory]
    [InlineData("houseman2012-array-replicates", "hg19", "HM27.hg19.tsv.gz", 499, "chr6:36972026 ")]
    [InlineData("moss2018-array", "hg19", "HM450.hg19.tsv.gz", 6_105, "chr14:69256887 0.887")]
    [InlineData("salas2022-blood", "hg19", "HM450.hg19.tsv.gz", 600, "chr")]
    [InlineData("loyfer2023-atlas", "hg19", null, 9_270, "chr1:910432-910476 0.105")]
    [InlineData("loyfer2023-blood", "hg19", null, 724, "chr5:150406351-150406421 0.87")]
    [InlineData("metdecode-blood", "hg38", null, 12_516, "chr1:27867655-27868168 0.464")]
    [InlineData("metdecode-blood", "hg38", "HM450.hg38.tsv.gz", 12_516, "chr1:27867654-27868167 0.464")]
    public void PublishedStudiesAreReadAsTheyStand(string name, string genome, string? manifest, int sites, string site)
    {
        var result = Ingested.From(new StudyOptions
        {
            Samples = Repository.SharedData($"{name}/samples.tsv"),
            Tree = Repository.SharedData($"{name}/lineage.nwk"),
            Genome = genome,
            Manifest = manifest is null ? null : Repository.SharedData($"arrays/{manifest}"),
        });

        Assert.Equal(sites, result.Sites.Length);
        Assert.Contains(result.Levels, line => line.StartsWith(site, StringComparison.Ordinal));
        Assert.Equal(name == "loyfer2023-atlas", result.Notes.Contains("must say inverted"));
        Assert.DoesNotContain("the levels are", result.Notes);
    }

    [Theory]
    [InlineData("real/GSE111165_betas_detection.csv.gz", "200607090061_R03C01", "chr16:53468111 0.692")]
    [InlineData("real/GSE158089_series_matrix.txt", "GSM4790703", "chr16:53468111 0.8")]
    [InlineData("real/GSE41169_betas_pval.txt", "Test2", "chr16:53468111 0.41")]
    [InlineData("real/GSE36369_SignalA_SignalB.txt", "997348", "chr3:37459205 0.93")]
    [InlineData("real/GSE72120_signals.txt.gz", "2963", "chr1:15864 0.841")]
    [InlineData("rebuilt/gdc.methylation_array.sesame.level3betas.txt", "", "chr16:53468111 0.692")]
    public void PublishedLayoutsAreRead(string file, string column, string site)
    {
        using var study = On450K(Repository.SharedData($"arrays/{file}"), column);
        Assert.Contains(site, study.Run().Levels);
    }

    [Fact]
    public void EpicProbesAreRefusedWithThe450KManifest()
    {
        using var study = On450K(Repository.SharedData("salas2022-blood/cent12CT.csv.gz"), "NK");
        Assert.Contains("388 of its 600 probes of CpGs are not in HM450.hg19.tsv.gz", study.Refusal());
    }

    private static TestStudy On450K(string file, string column)
    {
        var manifest = Repository.SharedData("arrays/HM450.hg19.tsv.gz");
        var study = new TestStudy().List(file, "A", column: column);
        study.Options = study.Options with { Genome = "hg19", Manifest = manifest };
        return study;
    }
}
