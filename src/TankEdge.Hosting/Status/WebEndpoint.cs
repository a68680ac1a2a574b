using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using TankEdge.Core.Problems;

namespace TankEdge.Hosting.Status;

/// <summary>
/// One read-only page. <paramref name="Render"/> is called on a server thread, and gives status and body.
/// </summary>
public sealed record WebPage(string Path, string ContentType, Func<(int Status, string Body)> Render)
{
    public static WebPage Text(string path, Func<string> render) =>
        new(path, "text/plain", () => (StatusCodes.Status200OK, render()));
}

/// <summary>
/// A few read-only pages over HTTP. It is Kestrel alone, without ASP.NET's host, to spare a box's memory.
/// </summary>
public sealed class WebEndpoint : IHttpApplication<HttpContext>, IAsyncDisposable
{
    private const int ConnectionsMax = 32;
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; base-uri 'none'; "
        + "form-action 'none'; frame-ancestors 'none'";

    private static readonly string[] Challenges =
    [
        "Basic realm=\"TankEdge\", charset=\"UTF-8\"",
        "Bearer realm=\"TankEdge\"",
    ];

    private readonly KestrelServer server;
    private readonly IReadOnlyList<WebPage> pages;
    private readonly string? tokenFile;
    private ListenOptions? listening;

    private WebEndpoint(IPEndPoint endPoint, IReadOnlyList<WebPage> pages, string? tokenFile)
    {
        this.pages = pages;
        this.tokenFile = tokenFile;
        KestrelServerOptions options = new() { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = ConnectionsMax;
        options.Limits.MaxRequestBodySize = 0;
        options.Listen(endPoint, listen =>
        {
            listening = listen;
            listen.Protocols = HttpProtocols.Http1;
        });
        SocketTransportFactory sockets = new(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        server = new KestrelServer(Options.Create(options), sockets, NullLoggerFactory.Instance);
    }

    public string Address => $"http://{listening?.IPEndPoint}/";

    /// <param name="endPoint">Port 0 takes a free one.</param>
    /// <param name="setting">The option or key that chose the address, for the message.</param>
    /// <param name="tokenFile">
    /// Holds the bearer token that every request must carry. It is read for each request.
    /// </param>
    /// <exception cref="InputException">The port is taken.</exception>
    public static async Task<WebEndpoint> StartAsync(
        IPEndPoint endPoint,
        string setting,
        IReadOnlyList<WebPage> pages,
        string? tokenFile = null
    )
    {
        WebEndpoint web = new(endPoint, pages, tokenFile);
        try
        {
            await web.server.StartAsync(web, CancellationToken.None);
            return web;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            web.server.Dispose();
            throw new InputException(
                new Place(setting),
                $"Cannot listen on {endPoint}: {error.GetBaseException().Message}.",
                "Choose another port."
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync(new CancellationToken(canceled: true));
        server.Dispose();
    }

    HttpContext IHttpApplication<HttpContext>.CreateContext(IFeatureCollection contextFeatures) =>
        new DefaultHttpContext(contextFeatures);

    void IHttpApplication<HttpContext>.DisposeContext(HttpContext context, Exception? exception) { }

    Task IHttpApplication<HttpContext>.ProcessRequestAsync(HttpContext context)
    {
        WebPage? page = pages.FirstOrDefault(candidate => candidate.Path == context.Request.Path.Value);
        (int status, string body) =
            !Admits(context.Request)
                ? (
                    StatusCodes.Status401Unauthorized,
                    "Send the token as 'Authorization: Bearer TOKEN', or as the password with any user name."
                )
            : context.Request.Method is not ("GET" or "HEAD")
                ? (StatusCodes.Status405MethodNotAllowed, "These pages are read-only.")
            : page?.Render()
                ?? (
                    StatusCodes.Status404NotFound,
                    $"The pages here are: {string.Join(' ', pages.Select(known => known.Path))}"
                );
        context.Response.StatusCode = status;
        bool isRefused = status is StatusCodes.Status401Unauthorized or StatusCodes.Status405MethodNotAllowed;
        context.Response.ContentType =
            $"{(isRefused || page is null ? "text/plain" : page.ContentType)}; charset=utf-8";
        context.Response.Headers.ContentSecurityPolicy = Policy;
        if (status == StatusCodes.Status401Unauthorized)
            context.Response.Headers.WWWAuthenticate = Challenges;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        return context.Response.WriteAsync(body);
    }

    // A browser cannot send a bearer token, but it can send a password (RFC 7617).
    private static ReadOnlySpan<byte> TokenIn(string authorization)
    {
        if (authorization.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase))
            return Encoding.UTF8.GetBytes(authorization["Bearer ".Length..]);
        byte[] pair = new byte[authorization.Length];
        return
            authorization.StartsWith("Basic ", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(authorization["Basic ".Length..], pair, out int length)
            && pair.AsSpan(0, length).IndexOf((byte)':') is >= 0 and var colon
            ? pair.AsSpan((colon + 1)..length)
            : [];
    }

    private bool Admits(HttpRequest request)
    {
        string token = tokenFile is not null && File.Exists(tokenFile) ? File.ReadAllText(tokenFile).Trim() : "";
        return tokenFile is null
            || (
                token.Length > 0
                && CryptographicOperations.FixedTimeEquals(
                    TokenIn(request.Headers.Authorization.ToString()),
                    Encoding.UTF8.GetBytes(token)
                )
            );
    }
}
