using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Precompute.Machine;

namespace PhyloEpi.Tracks.Cli;

/// <summary>
/// Turns the first Ctrl-C, termination or hang-up into a request to stop. A second one ends the process at once.
/// </summary>
internal sealed class StopSignal : IDisposable
{
    private readonly TaskCompletionSource received = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly StopHandler handler;

    public StopSignal()
    {
        handler = new StopHandler(Receive);
    }

    public Task Received => received.Task;

    public void Dispose() => handler.Dispose();

    private void Receive(PosixSignalContext signal)
    {
        var isFirst = received.TrySetResult();
        signal.Cancel = isFirst;
    }
}
