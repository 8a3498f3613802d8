using Microsoft.Win32.SafeHandles;

namespace PhyloEpi.Tracks.Cli.Output;

/// <summary>
/// Standard output that notices when its reader has gone, as <c>head</c> does. The console's own stream hides that.
/// </summary>
internal sealed class PipeOutput : IDisposable
{
    private const int StandardOutput = 1;
    private const int BrokenPipe = 32;

    private readonly Stream stream = Open();

    public bool TryWrite(ReadOnlySpan<byte> bytes)
    {
        try
        {
            stream.Write(bytes);
            return true;
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            return false;
        }
    }

    public void Dispose() => stream.Dispose();

    // On a file, a FileStream would keep an offset of its own, and the shell's next command would write over ours.
    private static Stream Open()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        var handle = new SafeFileHandle(StandardOutput, ownsHandle: false);
        var direct = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? Console.OpenStandardOutput() : direct;
    }
}
