using PhyloEpi.Tracks.Server.Tests.Fixtures;

[assembly: AssemblyFixture(typeof(ServedStudy))]

namespace PhyloEpi.Tracks.Server.Tests.Fixtures;

/// <summary>The awkward study, built once with both models as <c>toy</c> and served for tests that only read.</summary>
public sealed class ServedStudy : IAsyncLifetime
{
    internal TempFolder Scratch { get; } = new();

    internal string Folder => Scratch["toy"];

    internal RunningServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() =>
        Server = await RunningServer.StartAsync(
            [AwkwardStudy.Build(Scratch, "toy", "--features", Scratch["islands.bed"])]);

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Scratch.Dispose();
    }

    /// <summary>A copy that a test may damage or rebuild.</summary>
    internal string CopyTo(TempFolder folder, string name)
    {
        Command.Run("cp", "-a", Folder, folder[name]).Succeeded();
        return folder[name];
    }
}
