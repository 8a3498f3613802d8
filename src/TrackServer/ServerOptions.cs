using System.Net;

namespace PhyloEpi.Tracks.TrackServer;

/// <param name="Number">0 takes a free port.</param>
/// <param name="MayMove">Whether to take a free port if this one is busy.</param>
public readonly record struct Port(int Number, bool MayMove = false);

/// <param name="GrpcPort">Cleartext HTTP/2 cannot share a port with HTTP/1.</param>
public sealed record ServerOptions(Port HttpPort, Port GrpcPort)
{
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>If set, a request needs it as its bearer token or as the first segment of its path.</summary>
    public string? Token { get; init; }

    /// <summary>The sites whose pages may read replies; empty for all.</summary>
    public IReadOnlyList<string> CorsOrigins { get; init; } = [];

    /// <summary>The path of a PEM chain. With it both ports speak TLS.</summary>
    public string? Certificate { get; init; }

    /// <summary>The path of its PEM key, unless that is in the same file.</summary>
    public string? Key { get; init; }

    /// <summary>The most in progress; one more is refused. docs/api.md says which calls are heavy.</summary>
    internal int HeavyCalls { get; init; } = 64;

    internal long CacheBytes { get; init; } = 32 << 20;

    /// <summary>A client that takes longer over a large body, or over one piece of a reply, is cut off.</summary>
    internal TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(1);
}
