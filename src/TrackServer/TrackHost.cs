using Grpc.Health.V1;
using Grpc.HealthCheck;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.TrackServer.Api;
using PhyloEpi.Tracks.TrackServer.Calls;
using PhyloEpi.Tracks.TrackServer.Hosting;
using PhyloEpi.Tracks.TrackServer.Monitoring;

namespace PhyloEpi.Tracks.TrackServer;

/// <summary>A running server. Disposing of it lets the requests in progress finish.</summary>
public sealed class TrackHost : IAsyncDisposable
{
    /// <summary>On downloads, which have no other place to say so: <c>true</c> or <c>false</c>.</summary>
    public const string SimulatedHeader = "PhyloEpi-Simulated";

    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(5);

    private readonly WebApplication app;
    private readonly Listeners listeners;
    private readonly ServerOptions options;

    private TrackHost(WebApplication app, Listeners listeners, ServerOptions options)
    {
        this.app = app;
        this.listeners = listeners;
        this.options = options;
    }

    /// <summary>The home page, under the secret path if there is one.</summary>
    public Uri Url => new(
        new Uri($"{(options.Certificate is null ? "http" : "https")}://{listeners.HttpAddress}"), $"{options.Token}/");

    /// <summary>Host and port.</summary>
    public string GrpcAddress => listeners.GrpcAddress;

    /// <summary>Those that can be opened now.</summary>
    public IEnumerable<Dataset> Datasets => app.Services.GetRequiredService<Catalog>().Usable;

    /// <param name="log">Gets a line for each rebuild and each fault.</param>
    public static async Task<TrackHost> StartAsync(IEnumerable<string> folders, ServerOptions options, TextWriter log)
    {
        // Reading the manifests and setting up the framework take about as long as each other.
        var logger = new LogLines(log);
        var opening = Task.Run(() => new Catalog(folders, logger));
        var listeners = new Listeners(options);
        var app = CreateApp(listeners, opening, options, logger);
        var catalog = await opening;
        AddPipeline(app, options, logger);
        await app.StartAsync();
        _ = catalog.SurveyAsync(app.Lifetime.ApplicationStopping);
        return new TrackHost(app, listeners, options);
    }

    public async ValueTask DisposeAsync()
    {
        using var grace = new CancellationTokenSource(ShutdownGrace);
        await app.StopAsync(grace.Token);
        await app.DisposeAsync();
    }

    private static WebApplication CreateApp(
        Listeners listeners, Task<Catalog> opening, ServerOptions options, LogLines logger)
    {
        // An empty builder reads no configuration, so no file or variable can open another port.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(listeners.Configure);
        builder.Logging.AddProvider(logger);
        builder.Services
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .AddSingleton(_ => opening.Result)
            .AddSingleton(_ => new TrackApi(opening.Result, options))
            .AddSingleton(services => new GrpcTrackService(
                services.GetRequiredService<TrackApi>(), new Failures(opening.Result, logger)))
            .AddSingleton(_ => GrpcHealth())
            .AddRoutingCore()
            .AddCors()
            .AddGrpcReflection()
            .AddGrpc(grpc => grpc.MaxReceiveMessageSize = RequestBodies.SmallBytes)
            .AddServiceOptions<GrpcTrackService>(grpc => grpc.MaxReceiveMessageSize = RequestBodies.MaxBytes);
        builder.Services.AddHealthChecks().AddCheck<DatasetHealth>(DatasetHealth.Name);
        return builder.Build();
    }

    // Every request passes these in turn.
    private static void AddPipeline(WebApplication app, ServerOptions options, ILogger logger)
    {
        var api = app.Services.GetRequiredService<TrackApi>();
        var access = new Access(options);
        var failures = new Failures(app.Services.GetRequiredService<Catalog>(), logger);

        // The first answer need not wait for these to be set up: it is counted afterwards, and browsers use no gRPC.
        var metrics = new Lazy<RequestMetrics>(() => new RequestMetrics(api));
        var grpc = new Lazy<RequestDelegate>(() => GrpcPipeline(app, new GrpcBodies(api.Bodies, failures)));

        app.Use(new CallFrame(options, failures, metrics).RunAsync);
        app.Use(access.ReadTokenAsync);
        app.Use(access.PrepareForCorsAsync);
        app.UseCors(access.ConfigureCors);
        app.Use((context, next) => context.Request.IsGrpc() ? grpc.Value(context) : next(context));
        app.UseRouting();
        app.Use(Access.GuardAsync);
        Routes.Map(app, api, metrics, options);
    }

    private static RequestDelegate GrpcPipeline(IApplicationBuilder app, GrpcBodies bodies)
    {
        var branch = app.New();
        branch.UseRouting();
        branch.Use(Access.GuardAsync);
        branch.UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true });
        branch.Use(bodies.ReceiveAsync);
        branch.UseEndpoints(Routes.MapGrpc);
        return branch.Build();
    }

    private static HealthServiceImpl GrpcHealth()
    {
        var health = new HealthServiceImpl();
        health.SetStatus("", HealthCheckResponse.Types.ServingStatus.Serving);
        health.SetStatus(V1.TrackService.Descriptor.FullName, HealthCheckResponse.Types.ServingStatus.Serving);
        return health;
    }

    // Signals are the caller's business.
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
