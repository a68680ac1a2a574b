using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Hosting.Feeds;

/// <summary>What came of one request.</summary>
internal sealed record FeedAnswer
{
    /// <summary>Null if the request failed.</summary>
    public PlaceRain? Rain { get; init; }

    /// <summary>A sentence that names neither the address nor the key.</summary>
    public string? Trouble { get; init; }

    /// <summary>True if the provider is down, or wants no more requests for now, whatever their place.</summary>
    public bool EndsRound { get; init; }

    /// <summary>The provider's own wish, from <c>Expires</c> or <c>Retry-After</c>.</summary>
    public TimeSpan Wait { get; init; }

    public DateTimeOffset? LastModified { get; init; }
}

/// <summary>Asks a provider about one place, within limits of time and size.</summary>
internal sealed class FeedClient : IDisposable
{
    private const int BytesMax = 1 << 20;

    private readonly FeedSettings settings;
    private readonly IFeedFormat format;
    private readonly Uri address;
    private readonly HttpClient http;

    public FeedClient(FeedSettings settings, IFeedFormat format, TimeSpan timeout)
    {
        this.settings = settings;
        this.format = format;
        address = settings.Address ?? format.AddressFor(hasKey: settings.KeyFile is not null);
        http = new HttpClient(
            new SocketsHttpHandler
            {
                AutomaticDecompression = DecompressionMethods.GZip | DecompressionMethods.Deflate,
                MaxAutomaticRedirections = 5,
                UseProxy = !address.IsLoopback,
            }
        )
        {
            Timeout = timeout,
            MaxResponseContentBufferSize = BytesMax,
        };
        string? version = typeof(FeedClient).Assembly.GetName().Version?.ToString(3);
        http.DefaultRequestHeaders.UserAgent.ParseAdd($"TankEdge/{version} ({settings.Contact})");
    }

    /// <param name="held">The place's previous good answer, which the provider may confirm.</param>
    public async Task<FeedAnswer> AskAsync(GeoPoint place, DateTime utc, FeedAnswer? held, CancellationToken stop)
    {
        string query = format.QueryFor(place, utc);
        try
        {
            if (settings.KeyFile is { } path)
                query += $"&apikey={Uri.EscapeDataString((await File.ReadAllTextAsync(path, stop)).Trim())}";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Down($"The key in {settings.KeyFile} cannot be read.");
        }

        try
        {
            using HttpRequestMessage request = new(HttpMethod.Get, $"{address.AbsoluteUri}?{query}");
            request.Headers.IfModifiedSince = held?.LastModified;
            using HttpResponseMessage response = await http.SendAsync(request, stop);
            return Read(response, await response.Content.ReadAsByteArrayAsync(stop), utc, held);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return Down($"It gives no answer within {http.Timeout.TotalSeconds:0} s.");
        }
        catch (Exception error) when (error is HttpRequestException or IOException or InvalidDataException)
        {
            return Down(
                error switch
                {
                    { InnerException: SocketException socket } => $"It cannot be reached ({socket.SocketErrorCode}).",
                    HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } =>
                        "Its answer is larger than 1 MB.",
                    HttpRequestException failed => $"It gives no proper answer ({failed.HttpRequestError}).",
                    _ => "Its answer is damaged.",
                }
            );
        }
    }

    public void Dispose() => http.Dispose();

    private static FeedAnswer Down(string trouble) => new() { Trouble = trouble, EndsRound = true };

    private FeedAnswer Read(HttpResponseMessage response, byte[] body, DateTime utc, FeedAnswer? held)
    {
        // The provider's times are compared with its own clock, in case this one is off.
        DateTimeOffset now = response.Headers.Date ?? utc;
        TimeSpan wait = response.Headers.RetryAfter?.Delta
            ?? (response.Headers.RetryAfter?.Date ?? response.Content.Headers.Expires ?? now) - now;
        int status = (int)response.StatusCode;
        if (status == 304 && held is not null)
            return held with { Wait = wait };
        if (status is 400 or 404 or 422)
            return new FeedAnswer { Trouble = $"It answers with status {status}, as for a place outside its area." };
        if (status is not (200 or 203))
        {
            return Down(
                status == 429 ? "It asks for fewer requests (status 429)." : $"It answers with status {status}."
            ) with
            {
                Wait = wait,
            };
        }

        try
        {
            using var json = JsonDocument.Parse(body);
            PlaceRain rain = format.Read(json.RootElement);
            return new FeedAnswer
            {
                Rain = rain with { IssuedUtc = rain.IssuedUtc < utc ? rain.IssuedUtc : utc },
                Trouble = status == 203 ? "It still answers, but will withdraw this service (status 203)." : null,
                Wait = wait,
                LastModified = response.Content.Headers.LastModified,
            };
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
            )
        {
            return new FeedAnswer { Trouble = "Its answer is not this provider's kind of forecast.", Wait = wait };
        }
    }
}
