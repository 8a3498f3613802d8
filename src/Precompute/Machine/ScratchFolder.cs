namespace PhyloEpi.Tracks.Precompute.Machine;

/// <summary>
/// A temporary folder that goes with Ctrl-C too, since it may hold gigabytes. A signal removes it while the work still
/// runs, so one lock keeps the work from making it again, and from ending the process before it is gone.
/// </summary>
internal sealed class ScratchFolder
{
    private const int DeleteAttempts = 10;

    private readonly Lock gate = new();
    private volatile bool isStopped;

    private ScratchFolder(string purpose, out StopHandler handler)
    {
        lock (gate)
        {
            handler = new StopHandler(_ => Stop());
            Path = Directory.CreateTempSubdirectory($"phyloepi-{purpose}-").FullName;
        }
    }

    public string Path { get; }

    /// <exception cref="OperationCanceledException">In place of what the work throws after a signal.</exception>
    public static T Use<T>(string purpose, Func<ScratchFolder, T> work)
    {
        var scratch = new ScratchFolder(purpose, out var handler);
        try
        {
            return work(scratch);
        }
        catch (Exception error) when (scratch.isStopped)
        {
            throw new OperationCanceledException("stopped by a signal.", error);
        }
        finally
        {
            scratch.Remove();
            handler.Dispose();
        }
    }

    /// <summary>
    /// Unlike <see cref="Directory.CreateDirectory(string)"/>, this never brings back a removed parent.
    /// </summary>
    public DirectoryInfo CreateSubfolder(string path)
    {
        lock (gate)
        {
            if (isStopped)
            {
                throw new DirectoryNotFoundException(Path);
            }

            return Directory.CreateDirectory(path);
        }
    }

    public void Stop()
    {
        isStopped = true;
        Remove();
    }

    private void Remove()
    {
        lock (gate)
        {
            // Under its new name, only a file that was being created at that moment can still arrive.
            var removed = Path + "-removed";
            for (var attempt = 0; attempt < DeleteAttempts; attempt++)
            {
                if (!Directory.Exists(Path) && !Directory.Exists(removed))
                {
                    return;
                }

                try
                {
                    if (!Directory.Exists(removed))
                    {
                        Directory.Move(Path, removed);
                    }

                    Directory.Delete(removed, recursive: true);
                }
                catch (IOException)
                {
                    // After the last attempt it stays in the system's temporary folder.
                }
            }
        }
    }
}
