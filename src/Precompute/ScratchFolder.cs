using System.Runtime.InteropServices;

namespace PhyloEpi.Tracks.Precompute;

/// <summary>A temporary folder that goes with Ctrl-C too, since it may hold gigabytes.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly PosixSignalRegistration[] registrations;

    public ScratchFolder(string purpose)
    {
        Path = Directory.CreateTempSubdirectory($"phyloepi-{purpose}-").FullName;
        registrations = Array.ConvertAll(
            [PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, _ => Remove()));
    }

    public string Path { get; }

    public void Dispose()
    {
        Remove();
        Array.ForEach(registrations, registration => registration.Dispose());
    }

    private void Remove()
    {
        try
        {
            // After a signal, other threads may still be adding files.
            Directory.Move(Path, Path + "-removed");
            Directory.Delete(Path + "-removed", recursive: true);
        }
        catch (IOException)
        {
            // It is gone already, or stays in the system's temporary folder.
        }
    }
}
