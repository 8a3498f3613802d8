using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Precompute.Machine;

/// <summary>Ctrl-C, <c>kill</c> and a closed terminal, handled until this is disposed of.</summary>
public sealed class StopHandler(Action<PosixSignalContext> handle) : IDisposable
{
    private readonly PosixSignalRegistration[] registrations = Array.ConvertAll(
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal => PosixSignalRegistration.Create(signal, handle));

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());
}
