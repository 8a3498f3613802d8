using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Server.Tests.Storage;

public sealed class FileCacheTests : IDisposable
{
    private const long Gigabyte = 1 << 30;

    private readonly TempFolder folder = new();
    private readonly ColumnFileCache cache = new(capacity: 10);

    public void Dispose()
    {
        cache.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void AHugeTableAndSmallFilesDoNotDriveEachOtherOut()
    {
        Add("sites", bytes: 1000);
        Add("changes", Gigabyte);
        Add("estimates", bytes: 1000);
        Assert.All(["sites", "changes", "estimates"], name => Assert.True(IsCached(name), name));
    }

    [Fact]
    public void HugeTablesDoNotPileUp()
    {
        string[] names = ["first", "second", "third"];
        Array.ForEach(names, name => Add(name, Gigabyte));
        Assert.Equal(["second", "third"], names.Where(IsCached));
    }

    private void Add(string name, long bytes)
    {
        using (var stream = File.Create(folder[name]))
        {
            MemberTable.Write(stream, [1, 2, 3]);
        }

        using var file = new ColumnFile(folder[name], name);
        cache.Add(name, file, bytes);
    }

    private bool IsCached(string name)
    {
        using var file = cache.Find(name);
        return file is not null;
    }
}
