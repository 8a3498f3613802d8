using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Hosting;

/// <summary>
/// The two ports. What is wrong with them or the certificate is found here, where the message can name the option.
/// </summary>
internal sealed class Listeners
{
    // A browser's usual range of 64 KiB then fits with its headers, and its request need not wait.
    private const int ResponseBufferBytes = 96 << 10;

    private readonly IPAddress address;
    private readonly int httpPort;
    private readonly int grpcPort;
    private readonly Certificate? certificate;
    private ListenOptions? http;
    private ListenOptions? grpc;

    public Listeners(ServerOptions options)
    {
        address = options.Address;
        certificate = options.Certificate is { } path ? ReadCertificate(path, options.Key) : null;
        using var first = Claim(options.HttpPort, "--port");
        using var second = Claim(options.GrpcPort, "--grpc-port");
        httpPort = first is null ? 0 : options.HttpPort.Number;
        grpcPort = second is null ? 0 : options.GrpcPort.Number;
    }

    /// <summary>Host and port, once the server has started.</summary>
    public string HttpAddress => Reachable(http!);

    public string GrpcAddress => Reachable(grpc!);

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = RequestBodies.MaxBytes;
        kestrel.Limits.MaxResponseBufferSize = ResponseBufferBytes;
        kestrel.Listen(address, httpPort, ConfigureHttp);
        kestrel.Listen(address, grpcPort, ConfigureGrpc);
    }

    private static string Reachable(ListenOptions listener)
    {
        var bound = listener.IPEndPoint!;
        var isEveryAddress = bound.Address.Equals(IPAddress.Any) || bound.Address.Equals(IPAddress.IPv6Any);
        return isEveryAddress ? $"{IPAddress.Loopback}:{bound.Port}" : bound.ToString();
    }

    private static Certificate ReadCertificate(string path, string? keyPath)
    {
        try
        {
            var own = X509Certificate2.CreateFromPemFile(path, keyPath);
            X509Certificate2Collection chain = [];
            chain.ImportFromPemFile(path);
            return new Certificate(own, chain);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw InputException.In(
                path,
                "no PEM certificate with a matching, unencrypted key. "
                    + "If the key has a file of its own, give it with --key.");
        }
    }

    private void ConfigureHttp(ListenOptions listener)
    {
        http = listener;
        Speak(listener, certificate is null ? HttpProtocols.Http1 : HttpProtocols.Http1AndHttp2);
    }

    private void ConfigureGrpc(ListenOptions listener)
    {
        grpc = listener;
        Speak(listener, HttpProtocols.Http2);
    }

    private void Speak(ListenOptions listener, HttpProtocols protocols)
    {
        listener.Protocols = protocols;
        if (certificate is not null)
        {
            listener.UseHttps(new HttpsConnectionAdapterOptions
            {
                ServerCertificate = certificate.Own,
                ServerCertificateChain = certificate.Chain,
            });
        }
    }

    // Null if the port is busy and may move.
    private Socket? Claim(Port port, string option)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(address, port.Number));
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            return error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse when port.MayMove => null,
                SocketError.AddressAlreadyInUse => throw new InputException(
                    $"Port {port.Number} is in use. Choose another with {option}, or 0 for any free one."),
                _ => throw new InputException(
                    $"Cannot listen on {address} at port {port.Number}: {error.Message}. Check --host and {option}."),
            };
        }
    }

    private sealed record Certificate(X509Certificate2 Own, X509Certificate2Collection Chain);
}
