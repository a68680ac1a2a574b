using System.Net;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using TankEdge.Link.Security;

namespace TankEdge.Tests.Support;

internal sealed record ReceivedPost(string Path, string Authorization, JsonElement Body);

/// <summary>A web server on loopback that keeps what is posted to it.</summary>
internal sealed class WebhookPeer(WebApplication app) : IAsyncDisposable
{
    private readonly Channel<ReceivedPost> posts = Channel.CreateUnbounded<ReceivedPost>();

    public string Address => app.Urls.First();

    public int Status { get; set; } = StatusCodes.Status204NoContent;

    /// <summary>The answers are held back until this has ended.</summary>
    public Task Answering { get; set; } = Task.CompletedTask;

    public static async Task<WebhookPeer> StartAsync(Credentials? tls = null)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen =>
                {
                    if (tls?.ReadCertificate() is { } certificate)
                        listen.UseHttps(certificate);
                }));
        WebApplication app = builder.Build();
        WebhookPeer peer = new(app);
        app.Run(peer.TakeAsync);
        await app.StartAsync();
        return peer;
    }

    public Task<ReceivedPost> NextAsync() => posts.Reader.ReadAsync().AsTask().Patiently();

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync(new CancellationToken(canceled: true));
        await app.DisposeAsync();
    }

    private async Task TakeAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        context.Response.StatusCode = Status;
        context.Response.Headers.Location = "/elsewhere";
        JsonElement body = await JsonSerializer.DeserializeAsync<JsonElement>(request.Body);
        posts.Writer.TryWrite(new ReceivedPost(request.Path, $"{request.Headers.Authorization}", body));
        await Answering;
    }
}
