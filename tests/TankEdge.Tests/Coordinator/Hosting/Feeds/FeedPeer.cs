using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace TankEdge.Tests.Coordinator.Hosting.Feeds;

/// <summary>A web server on loopback that stands in for a provider, and answers in gzip.</summary>
internal sealed class FeedPeer(WebApplication app) : IAsyncDisposable
{
    public string Address => $"{app.Urls.First()}/feed";

    public ConcurrentQueue<(string Query, Dictionary<string, string> Headers)> Requests { get; } = [];

    public int Status { get; set; } = StatusCodes.Status200OK;

    public Dictionary<string, string> Headers { get; } = [];

    public string Body { get; set; } = "";

    /// <summary>After so many requests in all, it answers 429.</summary>
    public int Quota { get; set; } = int.MaxValue;

    public bool Hangs { get; set; }

    public static async Task<FeedPeer> StartAsync(string body)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        WebApplication app = builder.Build();
        FeedPeer peer = new(app) { Body = body };
        app.Run(peer.AnswerAsync);
        await app.StartAsync();
        return peer;
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync(new CancellationToken(canceled: true));
        await app.DisposeAsync();
    }

    private async Task AnswerAsync(HttpContext context)
    {
        Requests.Enqueue(
            (
                $"{context.Request.QueryString}",
                context.Request.Headers.ToDictionary(pair => pair.Key, pair => $"{pair.Value}")
            )
        );
        if (Hangs)
            await Task.Delay(Timeout.Infinite, context.RequestAborted);
        context.Response.StatusCode = Requests.Count > Quota ? StatusCodes.Status429TooManyRequests : Status;
        foreach ((string name, string value) in Headers)
            context.Response.Headers[name] = value;
        if (Status == StatusCodes.Status304NotModified)
            return;
        context.Response.Headers.ContentEncoding = "gzip";
        await using GZipStream packed = new(context.Response.Body, CompressionLevel.Fastest, leaveOpen: true);
        await packed.WriteAsync(Encoding.UTF8.GetBytes(Body));
    }
}
