using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Formats.Tests.Parameters;

public class ParameterLimitTests
{
    [Fact]
    public void AHugeFileIsRefusedUnread()
    {
        using var folder = new TempFolder();
        using (var sparse = File.Create(folder["model.json"]))
        {
            sparse.SetLength(300 << 20);
        }

        var refusal = Assert.Throws<InputException>(() => ParameterFile.Read(folder["model.json"], BloodLineage.Tree));

        Assert.Contains("larger than the limit of 256 MiB", refusal.Message);
    }
}
