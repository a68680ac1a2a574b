using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.Json.Nodes;
using TankEdge.Files;
using TankEdge.Hosting.Status;

namespace TankEdge.Cli.Commands;

/// <summary>Fetches a service's pages, and waits for one that is still starting.</summary>
internal sealed class StatusClient : IDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ListeningWithin = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan CyclingWithin = TimeSpan.FromSeconds(120);

    private readonly Uri address;
    private readonly HttpClient http;

    public StatusClient(Uri address, string? tokenFile)
    {
        this.address = address;
        string? token = tokenFile is null ? null : SourceFile.Read(tokenFile).Text.Trim();
        http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(20) };
        http.DefaultRequestHeaders.Authorization = token is null
            ? null
            : new AuthenticationHeaderValue("Bearer", token);
    }

    /// <summary>Why the latest fetch gave nothing.</summary>
    public string? Trouble { get; private set; }

    public static Uri AddressOf(StatusSettings status)
    {
        IPAddress host = status.Listen.Address;
        bool listensEverywhere = host.Equals(IPAddress.Any) || host.Equals(IPAddress.IPv6Any);
        return new Uri(listensEverywhere ? $"http://localhost:{status.Listen.Port}" : $"http://{status.Listen}");
    }

    /// <summary>A service has no id until its first cycle.</summary>
    public static bool IsStarting(JsonObject status) => $"{status["id"]}".Length == 0;

    /// <summary>The status, or null. It may still be that of a service which <see cref="IsStarting"/>.</summary>
    /// <param name="isRunning">
    /// Whether the service's process is known to be there, though it may not listen yet.
    /// </param>
    /// <param name="notes">Is told once that there is a wait.</param>
    public async Task<JsonObject?> AwaitStatusAsync(Func<bool> isRunning, TextWriter notes, CancellationToken stop)
    {
        long began = Stopwatch.GetTimestamp();
        for (bool isFirst = true; ; isFirst = false)
        {
            (string? text, bool isListening) = await FetchAsync("/status", stop);
            JsonObject? status = text is null ? null : Parse(text);
            TimeSpan waited = Stopwatch.GetElapsedTime(began);
            bool isComing = status is null
                ? !isListening && waited < ListeningWithin && isRunning()
                : IsStarting(status) && waited < CyclingWithin;
            if (!isComing)
                return status;
            if (isFirst)
                await notes.WriteLineAsync("Waiting for the service's first cycle.", stop);
            await Task.Delay(LookEvery, stop);
        }
    }

    public async Task<(string? Text, bool IsListening)> FetchAsync(string path, CancellationToken stop)
    {
        Uri page = new(address, path);
        try
        {
            return (await http.GetStringAsync(page, stop), true);
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            var failed = error as HttpRequestException;
            string cure =
                failed?.StatusCode == HttpStatusCode.Unauthorized
                    ? "Name the site or network file, or give the right --token-file."
                    : "Check that the service runs, and its status section.";
            Trouble = $"No status from {page}: {error.Message.TrimEnd('.')}. {cure}";
            return (null, failed?.HttpRequestError != HttpRequestError.ConnectionError);
        }
    }

    public void Dispose() => http.Dispose();

    private JsonObject? Parse(string text)
    {
        try
        {
            if (JsonNode.Parse(text) is JsonObject status && status["tanks"] is JsonObject)
                return status;
        }
        catch (JsonException)
        {
            // It is reported below, as any other program's page is.
        }

        Trouble = $"No status from {new Uri(address, "/status")}: It is not TankEdge. Check the status section.";
        return null;
    }
}
