using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Tables;

public sealed class ArrayTableTests
{
    private const string Geo = "!Series_title\t\"On cg00000029\"|!Sample_title\t\"x\"\t\"y\"|"
        + "!Sample_platform_id\t\"GPL13534\"\t\"GPL13534\"|!series_matrix_table_begin|\"ID_REF\"\t\"GSM1\"\t\"GSM2\"|";

    private const string GeoRows = "\"cg00000002\"\t0.8\tnull|\"cg00000001\"\t0.2\t0.5";

    [Theory]
    [InlineData("\"\",\"x\",\"y\"|\"cg00000002\",0.8,NA|\"cg00000001\",0.200000000000001,0.5")]
    [InlineData("\"x\" \"y\"|\"cg00000002\" 0.8 NA|\"cg00000001\" 0.2 0.5")]
    [InlineData("x\ty|cg00000002\t0.8\t|cg00000001\t0.2\t0.5")]
    [InlineData("site,x,y|cg00000002,0.8,NA,|cg00000001,0.2,0.5,")]
    [InlineData("site,x,y,,|cg00000002,0.8,|cg00000001,0.2,0.5")]
    [InlineData("y,x,id|NA,0.8,cg00000002|0.5,0.2,cg00000001")]
    [InlineData("Betas|id;y;x|cg00000002;;0,8|cg00000001;0,5;0,2")]
    [InlineData(",ID_REF,x.AVG_Beta,y.AVG_Beta|0,cg00000002,0.8,NaN|1,cg00000001,0.2,0.5")]
    [InlineData("id,x,y|cg00000002,80,NA|cg00000001,20,50")]
    [InlineData("id,x,y|cg00000002,2,NA|cg00000001,-2,0")]
    [InlineData("id,x,Detection Pval,y,Detection Pval|cg00000002,0.8,0,0.3,0.2|cg00000001,0.2,<1E-16,0.5,0.01")]
    [InlineData("id,x,Detection.Pval,y,Detection.Pval.1|cg00000002,0.8,0,0.3,0.2|cg00000001,0.2,0,0.5,NA")]
    [InlineData("id,x,y,y_Detection_P_value,x_pval|cg00000002,0.8,0.3,0.2,0|cg00000001,0.2,0.5,0,0")]
    [InlineData("id,x.Signal_A,x.Signal_B,y_M,y_U|cg00000002,100,800,0,0|cg00000001,700,200,2000,1900")]
    [InlineData("id,x Methylated signal,x Unmethylated signal,y|cg00000002,800,100,NA|cg00000001,200,700,0.5")]
    [InlineData($"{Geo}{GeoRows}|!series_matrix_table_end")]
    public void EveryLayoutGivesTheSameLevels(string table)
    {
        using var study = new TestStudy().WithManifest(2).WithTable(table, "x", "y");
        var result = study.Run();

        Assert.Equal(["chr1:100 0.2 0.5", "chr1:200 0.8 NA"], result.Levels);
        Assert.All(result.Samples, sample => Assert.Equal((false, SiteUnit.Probe), (sample.HasCounts, sample.Unit)));
    }

    [Theory]
    [InlineData("cg00000001\t0.2|cg00000002\tNA")]
    [InlineData("ctl_1\t0.7|cg00000001\t0.2")]
    [InlineData("10609447\t0.7|cg00000001\t0.2")]
    [InlineData("#ID_REF = |#VALUE = beta|ID_REF\tVALUE\tDetection Pval|cg00000001\t0.2\t0|cg00000002\t0.9\t0.5")]
    public void AFileOfOneSampleNeedsNoColumn(string table)
    {
        using var study = new TestStudy().WithManifest(2).WithTable(table);
        Assert.Equal(["chr1:100 0.2"], study.Run().Levels);
    }

    [Fact]
    public void ReplicateProbesAreAveragedAndEveryOtherKindIsCounted()
    {
        var manifest = "CpG_chrm,CpG_beg,CpG_end,probe_strand,Probe_ID|chr1,100,102,+,cg00000001_TC11|"
            + "chr1,100,102,-,cg00000001_BC21|NA,NA,NA,NA,cg00000002_BC21|chrUn_x,5,7,+,cg00000003_BC21|"
            + "chr1,400,402,-,cg00000004_BC21|chr1,500,502,-,cg00000005_BC21";
        var table = "id,A_1,A_2|cg00000001_TC11,0.2,NA|cg00000001_BC21,0.4,0.9|cg00000001_BC21,0.4,0.9|"
            + "cg00000002_BC21,0.1,0.1|cg00000003_BC21,0.1,0.1|cg00000004,0.6,0.7|cg00000005_TC22,0,1|cg00000009,0,1|"
            + "ch.1.1021960F,0.1,0.1|rs10796216,0.5,0.5|ctl_10609447,0.1,0.1|mu00123456_BC21,0.1,0.1";
        using var study = new TestStudy().WithManifest(manifest).WithTable(table);
        var result = study.Run();

        Assert.Equal(["chr1:100 0.3 0.9", "chr1:400 0.6 0.7", "chr1:500 0 1"], result.Levels);
        Assert.Equal(1, result.Account.Merged);
        Assert.Equal(
            "unknown sequence 2, repeated position 2, no value 1, ch probe 2, rs or nv probe 2, control or unknown "
                + "probe 2, probe of several places 2, not in the manifest 2, unplaced probe 2",
            string.Join(", ", result.Account.Dropped.Select(reason => $"{reason.Key} {reason.Value}")));
    }

    [Fact]
    public void AnArrayMeetsSequencingOnItsCpgs()
    {
        using var study = new TestStudy().WithManifest(2).WithTable("id,A|cg00000001,0.2|cg00000002,0.8");
        study.Add("chr1 101 101 25 1 3; chr1 102 102 25 1 3; chr1 151 151 100 4 0");
        Assert.Equal(["chr1:100 0.2 0.25", "chr1:150 NA 1", "chr1:200 0.8 NA"], study.Run().Levels);
    }

    [Theory]
    [InlineData("id,x,x_pval|cg00000001,0.2,0", "x_pval", "holds detection p-values, and is no sample")]
    [InlineData("id,x_M,x_U|cg00000001,2000,90", "x_M", "holds one of two signals")]
    [InlineData("id,x_M,x_U|cg00000001,12,9", "x", "an array's reach thousands")]
    [InlineData("id,x|cg00000001,2000", "x", "line 2: column 2 should be a beta or an M-value")]
    [InlineData("id,x|cg00000001,9.5|cg00000002,13.1", "x", "neither betas, percentages nor M-values")]
    [InlineData("id,x|cg00000001,-0.6|cg00000002,0.7", "x", "neither betas, percentages nor M-values")]
    [InlineData("id,cg00000001,cg00000002,cg00000003|x,0.2,0.3,0.4", "x", "Transpose it")]
    [InlineData("id,x,x|cg00000001,0.2,0.3", "x", "say the same of one sample")]
    [InlineData("id,x,y|cg00000001,0.2,0.3", "", "Name one of its samples ('x', 'y')")]
    [InlineData("cg00000001,0.2,0.3", "", "several columns of values but no header")]
    [InlineData("id,x,y|cg00000001,0.2,0.3|cg00000002,0.2", "x", "line 3: the row has 2 columns")]
    [InlineData("id,x|cg00000007,0.2|cg00000008,0.2", "x", "so that manifest is for another array")]
    [InlineData($"{Geo}{GeoRows}", "x", "seems to be truncated")]
    [InlineData($"{Geo}!series_matrix_table_end", "x", "supplementary file")]
    [InlineData("IDAT\u0003\0\0\0\0\0\0\0", "", "sesame")]
    public void DoubtfulTablesAreRefused(string table, string column, string message)
    {
        using var study = new TestStudy().WithManifest(2).WithTable(table, column);
        Assert.Contains(message, study.Refusal());
    }

    [Theory]
    [InlineData("0.5,1e-16", "as detection p-values are")]
    [InlineData("85,0.5", "Give all samples in one unit")]
    public void AWholeColumnShowsWhatItHolds(string values, string message)
    {
        var table = string.Join('|', ["id,x,y", .. ArrayStudy.Rows(25, _ => values)]);
        using var study = new TestStudy().WithManifest(25).WithTable(table, "x", "y");
        Assert.Contains(message, study.Refusal());
    }

    [Fact]
    public void SamplesStackedInRowsAreRefused()
    {
        var table = string.Join('|', ["id,x", .. ArrayStudy.Rows(25, _ => "0.2"), .. ArrayStudy.Rows(25, _ => "0.7")]);
        using var study = new TestStudy().WithManifest(25).WithTable(table, "x");
        Assert.Contains("25 of 50 rows repeat another with other values, as cg00000001 does", study.Refusal());
    }

    [Fact]
    public void WithoutAManifestTheArrayAndItsFileAreNamed()
    {
        using var study = new TestStudy().WithTable($"{Geo}{GeoRows}", "x");
        study.Options = study.Options with { Genome = "hg19" };
        Assert.Contains("it is from the 450K array. Download HM450.hg19.manifest.tsv.gz", study.Refusal());
    }

    [Fact]
    public void ATableWithPositionsOfItsOwnNeedsNoManifest()
    {
        using var study = new TestStudy().WithTable("id,chr,pos,A|cg00000001,chr1,101,20|cg00000002,chr1,201,80");
        Assert.Equal(["chr1:100 0.2", "chr1:200 0.8"], study.Run().Levels);
    }
}
