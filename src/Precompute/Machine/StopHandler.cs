using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Precompute.Machine;

/// <summary>Ctrl-C, <c>kill</c> and a closed terminal, handled until this is disposed of.</summary>
public sealed class StopHandler(Action<PosixSignalContext> handle) : IDisposable
{
    private static readonly PosixSignal[] Signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private readonly PosixSignalRegistration[] registrations =
        Array.ConvertAll(Signals, signal => PosixSignalRegistration.Create(signal, handle));

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());
}
