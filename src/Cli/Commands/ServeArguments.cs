using System.CommandLine;
using System.Net;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.TrackServer;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>The options of <c>serve</c>, which <c>demo</c> takes too.</summary>
internal sealed class ServeArguments
{
    private const string TokenVariable = "PHYLOEPI_TOKEN";

    private readonly Option<string> host = new("--host")
    {
        HelpName = "ADDRESS",
        Description = "The address to listen on; 0.0.0.0 lets other machines in.",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private readonly Option<int> port = Options.Number(
        "--port", "The port for hubs, pages, JSON and gRPC-Web; 0 takes a free one.", 8080, 0, IPEndPoint.MaxPort);

    private readonly Option<int> grpcPort =
        Options.Number("--grpc-port", "The port for gRPC; 0 takes a free one.", 8081, 0, IPEndPoint.MaxPort);

    private readonly Option<string?> token =
        TokenOption("Keep the data private: clients send this as a bearer token, or begin each path with it.");

    private readonly Option<string[]> corsOrigins = new("--cors-origin")
    {
        HelpName = "URL",
        Description = "Let only this site's pages read the data. May be repeated.",
    };

    private readonly Option<string?> certificate =
        Options.File("--certificate", "Serve TLS with this PEM certificate chain.");

    private readonly Option<string?> key =
        Options.File("--key", "The certificate's PEM key, if it is in a file of its own.");

    public Option[] All => [host, port, grpcPort, token, corsOrigins, certificate, key];

    public static Option<string?> TokenOption(string description) =>
        new("--token") { HelpName = "SECRET", Description = $"{description} Or set {TokenVariable}." };

    public static string? ReadToken(ParseResult parsed, Option<string?> option)
    {
        var secret = parsed.GetValue(option) ?? Environment.GetEnvironmentVariable(TokenVariable);

        // An empty one is refused too: an unset shell variable must not leave the data open.
        if (secret is not null && (secret.Length == 0 || !secret.All(IsSafeInUrl)))
        {
            throw new InputException(
                "The token is part of URLs, so it needs letters, digits, - and _ only. "
                + "`openssl rand -hex 24` makes one.");
        }

        return secret;
    }

    /// <param name="mayMovePort">Whether the usual HTTP port gives way when it is busy, as gRPC's always does.</param>
    public ServerOptions Read(ParseResult parsed, bool mayMovePort)
    {
        if (parsed.GetValue(key) is { } path && parsed.GetValue(certificate) is null)
        {
            throw InputException.In(path, "--key needs --certificate.");
        }

        var http = new Port(parsed.GetValue(port), MayMove: mayMovePort && parsed.Given(port) is null);
        var grpc = new Port(parsed.GetValue(grpcPort), MayMove: parsed.Given(grpcPort) is null);
        return new ServerOptions(http, grpc)
        {
            Address = Address(parsed.GetRequiredValue(host)),
            Token = ReadToken(parsed, token),
            CorsOrigins = [.. (parsed.GetValue(corsOrigins) ?? []).Select(Origin)],
            Certificate = parsed.GetValue(certificate),
            Key = parsed.GetValue(key),
        };
    }

    private static bool IsSafeInUrl(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_';

    private static IPAddress Address(string text)
    {
        if (text == "localhost")
        {
            return IPAddress.Loopback;
        }

        return IPAddress.TryParse(text, out var address)
            ? address
            : throw new InputException(
                $"--host takes an IP address, such as 127.0.0.1 or 0.0.0.0, not {Wording.Quote(text)}.");
    }

    private static string Origin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/" }
            ? url.GetLeftPart(UriPartial.Authority)
            : throw new InputException(
                $"--cors-origin takes a scheme and host like https://igv.org, not {Wording.Quote(text)}.");
}
