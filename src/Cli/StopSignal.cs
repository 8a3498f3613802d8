using PhyloEpi.Tracks.Precompute.Machine;

namespace PhyloEpi.Tracks.Cli;

/// <summary>Turns the first Ctrl-C, termination or hang-up into a request to stop. A second one ends the process at once.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly TaskCompletionSource received = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly StopHandler handler;

    public StopSignal() => handler = new StopHandler(context => context.Cancel = received.TrySetResult());

    public Task Received => received.Task;

    public void Dispose() => handler.Dispose();
}
