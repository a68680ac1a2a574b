using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.OpenApi;
using TankEdge.CallOut;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Storage.History;

namespace TankEdge.Coordinator.ControlRoom.Web;

/// <summary>Serves the console's embedded pages and its API.</summary>
public sealed partial class ConsoleServer : IAsyncDisposable
{
    private const int ConnectionsMax = 500;
    private const int BodyBytesMax = 4096;
    private const string PagePrefix = "console/";

    private readonly WebApplication app;
    private readonly OverviewFeed feed;
    private readonly ApiRoutes routes;
    private readonly Sessions sessions;
    private readonly bool isOnLoopback;

    private ConsoleServer(
        ConsoleSettings settings,
        ControlDesk desk,
        DiskHistory history,
        TimeProvider clock,
        ILogger log
    )
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, settings));
        builder.Services.AddSingleton<IHostLifetime, BorrowedLifetime>();
        builder.Services.AddRoutingCore().Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        builder.Services.ConfigureHttpJsonOptions(options => Configure(options.SerializerOptions));
        builder.Services.AddOpenApi(description =>
        {
            // Clients were generated from version 3.1, and 3.2 describes the stream of events in another way.
            description.OpenApiVersion = OpenApiSpecVersion.OpenApi3_1;
            description.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info.Title = "TankEdge console";
                    document.Info.Version = "1";
                    document.Servers = [];
                    document.Info.Description =
                        "Log in at /api/session. Only an operator may use a method other than GET. "
                        + "An error is a problem document whose 'detail' says why.";
                    return Task.CompletedTask;
                }
            );
        });
        app = builder.Build();
        sessions = new Sessions(settings, clock);
        isOnLoopback = IPAddress.IsLoopback(settings.Listen.Address);
        feed = new OverviewFeed(
            desk,
            Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web)),
            TimeSpan.FromSeconds(desk.Sandbox is null ? 1 : 0.5)
        );
        app.Use((context, next) => LoggedAsync(context, next, log));
        app.Use(new RequestAccessControl(sessions).HandleAsync);
        routes = new ApiRoutes(desk, new Archive(history), sessions, feed, new CallOutRoutes(desk, () => CallOuts));
        routes.MapTo(app);
        app.MapOpenApi(RequestAccessControl.DescriptionPath);
        MapPages();
    }

    public string Address => $"{app.Urls.First()}/";

    /// <summary>True while a page shows the live overview.</summary>
    public bool IsWatched => feed.IsWatched;

    /// <summary>Set it to let operators acknowledge the coordinator's own alarms. Null in a simulation.</summary>
    public CallOutService? CallOuts { get; set; }

    /// <param name="setting">The option or key that chose the address, for the message.</param>
    /// <exception cref="InputException">The port is taken.</exception>
    public static async Task<ConsoleServer> StartAsync(
        ConsoleSettings settings,
        string setting,
        ControlDesk desk,
        DiskHistory history,
        ILogger log,
        TimeProvider? clock = null
    )
    {
        ConsoleServer server = new(settings, desk, history, clock ?? TimeProvider.System, log);
        try
        {
            await server.app.StartAsync();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.app.DisposeAsync();
            throw new InputException(
                new Place(setting),
                $"Cannot listen on {settings.Listen}: {error.GetBaseException().Message}.",
                "Choose another port."
            );
        }
    }

    /// <summary>
    /// Takes the users file, the operators, the idle lock and the lock-out. A session whose role changes ends. The
    /// address and the certificate's paths stay, so a console that serves other machines keeps its users, and all else
    /// with them, if the new settings have none.
    /// </summary>
    public void Reconfigure(ConsoleSettings settings)
    {
        if (isOnLoopback || settings.UsersFile is not null)
            sessions.Settings = settings;
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync(new CancellationToken(canceled: true));
        await app.DisposeAsync();
        routes.Dispose();
    }

    private static JsonSerializerOptions Configure(JsonSerializerOptions json)
    {
        json.RespectNullableAnnotations = true;
        json.RespectRequiredConstructorParameters = true;
        json.MaxDepth = 64;
        json.NumberHandling = JsonNumberHandling.Strict;
        json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        return json;
    }

    private static void Listen(KestrelServerOptions kestrel, ConsoleSettings settings)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = ConnectionsMax;
        kestrel.Limits.MaxRequestBodySize = BodyBytesMax;
        kestrel.Listen(settings.Listen, listen =>
        {
            // The files are read for each connection, so a renewed certificate needs no restart.
            if (settings.Tls.CertificateFile is not null)
            {
                listen.UseHttps(
                    new TlsHandshakeCallbackOptions
                    {
                        OnConnection = _ =>
                            ValueTask.FromResult(
                                new SslServerAuthenticationOptions
                                {
                                    ServerCertificateContext = settings.Tls.ReadChain(),
                                }
                            ),
                    }
                );
            }
        });
    }

    private static async Task LoggedAsync(HttpContext context, RequestDelegate next, ILogger log)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (error is not OperationCanceledException && !context.Response.HasStarted)
        {
            LogFailed(log, error, (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText);
            await Results
                .Problem("The console failed to answer. The coordinator's log says why.")
                .ExecuteAsync(context);
        }
    }

    [LoggerMessage(LogLevel.Error, "The console failed to answer {Route}.")]
    private static partial void LogFailed(ILogger log, Exception error, string? route);

    private void MapPages()
    {
        FileExtensionContentTypeProvider types = new();
        foreach (
            string resource in typeof(ConsoleServer)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(PagePrefix, StringComparison.Ordinal))
        )
        {
            string name = resource[PagePrefix.Length..].Replace('\\', '/');
            string type = types.TryGetContentType(name, out string? known)
                ? $"{known}; charset=utf-8"
                : "application/octet-stream";
            app.MapMethods(name == "index.html" ? "/" : $"/{name}", ["GET", "HEAD"], () =>
                    Results.Stream(
                        typeof(ConsoleServer).Assembly.GetManifestResourceStream(resource) ?? Stream.Null,
                        type
                    )
                )
                .ExcludeFromDescription();
        }
    }

    /// <summary>The service or the command owns the process's signals.</summary>
    private sealed class BorrowedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
