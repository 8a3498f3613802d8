using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace PhyloEpi.Tracks.Precompute.Machine;

/// <summary>What a build needs of the file system that .NET leaves to each operating system.</summary>
internal static class Disk
{
    // An IOException carries the system's own number for the error.
    private const int UnixReadOnlyFileSystem = 30;
    private const int LinuxWouldBlock = 11;
    private const int BsdWouldBlock = 35;
    private const int WindowsWriteProtected = unchecked((int)0x80070013);
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

    private const int OpenForReading = 0;

    public static bool IsReadOnly(Exception error) =>
        error is UnauthorizedAccessException || error.HResult is UnixReadOnlyFileSystem or WindowsWriteProtected;

    public static bool IsLocked(IOException error) =>
        error.HResult is LinuxWouldBlock or BsdWouldBlock or WindowsSharingViolation;

    /// <summary>Returns once the file's content would outlast a power cut.</summary>
    public static void FlushFile(string path)
    {
        var access = OperatingSystem.IsWindows() ? FileAccess.Write : FileAccess.Read;
        using var file = File.OpenHandle(path, FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete);
        RandomAccess.FlushToDisk(file);
    }

    /// <summary>The same for the names in a folder. Windows has no such call.</summary>
    public static void FlushFolder(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var descriptor = Open(Encoding.UTF8.GetBytes(path + '\0'), OpenForReading);
        if (descriptor < 0)
        {
            throw new IOException($"{path}: {Marshal.GetLastPInvokeErrorMessage()}");
        }

        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(folder);
    }

    // .NET refuses to open a folder.
    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
