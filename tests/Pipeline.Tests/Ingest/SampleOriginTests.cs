using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Pipeline.Tests.Build;

namespace PhyloEpi.Tracks.Pipeline.Tests.Ingest;

public sealed class SampleOriginTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EditingDonorsFitsTheCountModelAgainButKeepsTheCalls()
    {
        var study = Builds.Tiny(folder, Enumerable.Range(1, 50).Select(site => ("chr1", 10 * site)));
        var before = Builds.Run(folder["out"], study).Manifest;

        folder.Write("samples.tsv", "cell_type,file,donor,sex,batch\nParent,parent.cov,D1,F,A\nChild,child.cov,D1,,\n");
        var after = Builds.Run(folder["out"], study).Manifest;

        Assert.Equal(
            [("D1", Sex.Female, "A"), ("D1", Sex.Female, null)],
            after.Samples.Select(sample => (sample.Donor, sample.Sex, sample.Batch)));
        Assert.Equal(before.Parts[DatasetLayout.CallsPart], after.Parts[DatasetLayout.CallsPart]);
        Assert.NotEqual(before.Parts[DatasetLayout.CountModel.Part], after.Parts[DatasetLayout.CountModel.Part]);
    }
}
