using System.Runtime.Intrinsics.X86;

namespace PhyloEpi.Tracks.Queries.Sites;

/// <summary>
/// A few rows of many columns lie on as many pages of memory. Asking for them all ahead lets the waits overlap.
/// </summary>
internal static class Prefetch
{
    private const int CacheLine = 64;

    /// <summary>Only a hint, for which .NET has no portable form.</summary>
    public static unsafe void Soon<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        fixed (T* first = values)
        {
            for (var line = (byte*)first; Sse.IsSupported && line < first + values.Length; line += CacheLine)
            {
                Sse.Prefetch1(line);
            }
        }
    }
}
