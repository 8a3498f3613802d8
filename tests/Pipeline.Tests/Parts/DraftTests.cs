using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Precompute;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Pipeline.Tests.Parts;

/// <summary>What one run leaves for the next may be damaged in between, as by a power cut.</summary>
public sealed class DraftTests : IDisposable
{
    private readonly TempFolder folder = new();

    public enum Damage
    {
        Emptied,
        OneByteChanged,
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Damage.Emptied)]
    [InlineData(Damage.OneByteChanged)]
    public void ABuildStoppedInEveryStageUsesNoDamagedDraft(Damage damage)
    {
        var study = Builds.Simulated(folder, 1000, "--changes", "5");
        var expected = new DatasetBuilder(Options(study, "fresh"), new Interrupter { IsOn = false }).Build();

        var builder = new DatasetBuilder(Options(study, "out"), new Interrupter());
        HashSet<string> damagedRoles = [];
        while (!Completes(builder))
        {
            foreach (var draft in new DirectoryInfo(folder["out/.phyloepi/drafts"]).GetDirectories("*-*"))
            {
                foreach (var file in draft.GetFiles())
                {
                    Spoil(file.FullName, damage);
                    damagedRoles.Add(draft.Name[..draft.Name.LastIndexOf('-')]);
                }
            }
        }

        var resumed = Dataset.Open(folder["out"]);
        Assert.Superset(
            new HashSet<string> { "spills", "calls", "sites", "tallies", "estimates", "site-tracks" },
            damagedRoles);
        Assert.Equal(Builds.Contents(expected), Builds.Contents(resumed));
        Assert.Equivalent(expected.Manifest.Totals, resumed.Manifest.Totals, strict: true);
    }

    [Theory]
    [InlineData("listings")]
    [InlineData("stamps")]
    [InlineData("checksums")]
    public void DamagedBookkeepingCostsOnlyTime(string kind)
    {
        var study = Builds.Simulated(folder, 300);
        var first = Builds.Run(folder["out"], study, "--paper-only");
        var contents = Builds.Contents(first);
        Array.ForEach(Directory.GetFiles(folder[$"out/.phyloepi/{kind}"]), file => Spoil(file, Damage.OneByteChanged));

        var second = Builds.Run(folder["out"], study, "--paper-only");

        Assert.Equal(first.Manifest.BuildId, second.Manifest.BuildId);
        Assert.Equal(contents, Builds.Contents(second));
    }

    [Fact]
    public void APartThatNeverReachedTheDiskIsMadeAgainThoughItsSizesAndDatesAreRight()
    {
        var study = Builds.Simulated(folder, 300);
        var dataset = Builds.Run(folder["out"], study, "--paper-only");
        var contents = Builds.Contents(dataset);
        var track = Path.Combine(dataset.Folder, dataset.Manifest.Tracks[0].Path);
        File.Delete(folder[$"out/.phyloepi/stamps/{dataset.Manifest.Parts["site-tracks"]}"]);
        Spoil(track, Damage.OneByteChanged);

        Assert.Equal(contents, Builds.Contents(Builds.Run(folder["out"], study, "--paper-only")));
    }

    private static bool Completes(DatasetBuilder builder)
    {
        try
        {
            builder.Build();
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    // The date is kept, so that only the content can tell.
    private static void Spoil(string path, Damage damage)
    {
        var written = File.GetLastWriteTimeUtc(path);
        var bytes = damage == Damage.Emptied ? [] : File.ReadAllBytes(path);
        if (bytes.Length > 0)
        {
            bytes[bytes.Length / 2]++;
        }

        File.WriteAllBytes(path, bytes);
        File.SetLastWriteTimeUtc(path, written);
    }

    private BuildOptions Options(string[] study, string output) =>
        new(new StudyOptions { Samples = study[1], Tree = study[3], Genome = "mm9" }, folder[output])
        {
            Threads = 1,

            // Shards far smaller than this wait in scratch, and leave no draft of the calls to damage.
            ShardSites = 256,
        };

    /// <summary>Stops the build once at the beginning of each stage, and once at its first step.</summary>
    private sealed class Interrupter : IBuildProgress
    {
        private readonly HashSet<string> passed = [];
        private string current = "";

        public bool IsOn { get; init; } = true;

        public void Begin(string stage, long work)
        {
            current = stage;
            StopOnce($"before {stage}");
        }

        public void Advance(long work) => StopOnce($"within {current}");

        public void Reused(string stage) => current = stage;

        private void StopOnce(string place)
        {
            if (IsOn && passed.Add(place))
            {
                throw new OperationCanceledException(place);
            }
        }
    }
}
