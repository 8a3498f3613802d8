namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest.Tables;

public sealed class ManifestTests
{
    private const string Illumina = "Illumina, Inc.,,,|[Heading],,,,|Loci Count ,2,,,|[Assay],,,,|";
    private const string Controls = "|[Controls],,,,|21630339,STAINING,-99,DNP(20K),";

    [Theory]
    [InlineData($"{Illumina}IlmnID,Name,CHR,MAPINFO,Strand|cg00000001_BC11,cg00000001,1,101,R{Controls}")]
    [InlineData("IlmnID,Genome_Build,CHR,MAPINFO,CHR_hg38,Start_hg38|cg00000001,37,2,7,chr1,100")]
    [InlineData("IlmnID,Genome_Build,CHR,MAPINFO,CHR_37,MAPINFO_37|cg00000001,GRCh38,chr1,101,2,7")]
    [InlineData("^PLATFORM = GPL1|#ID = id|!Platform_table_begin|"
        + "ID\tCHR\tMAPINFO|cg00000001\t1\t101|!platform_table_end")]
    [InlineData("Name,chr,pos|NEGATIVE,NA,NA|cg00000001,chr1,101")]
    [InlineData("CpG_chrm\tCpG_beg\tCpG_end\tprobe_strand\tprobeID|chr1\t100\t102\t-\tcg00000001")]
    [InlineData("\"chr\" \"pos\" \"strand\"|\"cg00000001\" \"chr1\" 101 \"-\"")]
    public void EveryKindPlacesAProbeOnItsC(string manifest)
    {
        using var study = On("hg38").WithManifest(manifest);
        Assert.Equal(["chr1:100 0.2"], study.Run().Levels);
    }

    [Theory]
    [InlineData("m.csv", "IlmnID,GenomeBuild,Chr,MapInfo|cg00000001,36,1,101", "is for hg18, as its column")]
    [InlineData("HM450.hg38.csv", "Name,chr,pos|cg00000001,chr1,101", "is for hg38, as its name says")]
    [InlineData("27k.hg19.csv", "Name,chr,pos|cg00000292,chr16,28797601", "is for hg18, as the positions")]
    [InlineData("m.csv", "Name,chr,pos|cg00000292,chr16,28890099", "one base off its C")]
    [InlineData("m.csv", "Name,chr,pos|cg00000001,chr17,83000000", "beyond the end of chr17")]
    [InlineData("m.csv", "Name,where|cg00000001,chr1:101", "no manifest of a known kind")]
    public void AWrongManifestIsRefused(string name, string manifest, string message)
    {
        using var study = On("hg19").WithManifest(manifest, name);
        Assert.Contains(message, study.Refusal());
    }

    [Fact]
    public void AnAssemblyThatNothingShowsIsSaidToBeAssumed()
    {
        using var study = On("hg19").WithManifest(1);
        Assert.Contains("manifest.csv, which is assumed to be for hg19", study.Run().Notes);
    }

    [Theory]
    [InlineData("illumina_450k.csv", "hg19")]
    [InlineData("GPL13534.soft", "hg19")]
    [InlineData("illumina_epic_v1_B5.csv", "hg38")]
    [InlineData("illumina_epic_v2_A1.csv", "hg38")]
    [InlineData("illumina_epic_v2_A2.csv", "hg19")]
    [InlineData("zhou_HM450.hg38.manifest.tsv", "hg38")]
    public void ImitatedManifestsAgreeWithTheFullTables(string manifest, string genome)
    {
        string[] PlacedBy(string file)
        {
            using var study = new TestStudy();
            study.List(Repository.SharedData("arrays/real/EPICv2_suffixed_betas.csv"), "A", column: "Adipocytes");
            study.Options = study.Options with { Genome = genome, Manifest = Repository.SharedData($"arrays/{file}") };
            return study.Run().Levels;
        }

        var levels = PlacedBy($"rebuilt/{manifest}");
        Assert.Equal(109, levels.Length);
        Assert.Equal(PlacedBy($"HM450.{genome}.tsv.gz"), levels);
    }

    private static TestStudy On(string genome)
    {
        var study = new TestStudy().WithTable("id,A|cg00000001,0.2");
        study.Options = study.Options with { Genome = genome };
        return study;
    }
}
