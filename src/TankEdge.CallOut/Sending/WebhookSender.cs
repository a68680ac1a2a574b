using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using TankEdge.CallOut.Settings;
using TankEdge.Link.Security;

namespace TankEdge.CallOut.Sending;

/// <summary>Posts a letter as JSON. No failure names any part of the address, or quotes the answer.</summary>
internal static class WebhookSender
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static async Task SendAsync(Webhook to, Letter letter, CancellationToken stop)
    {
        Uri url = to.ReadUrl();

        // A redirect would turn the post into a GET that seems to succeed.
        using HttpClient http = new(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseProxy = !url.IsLoopback,
                SslOptions = to.Credentials.ReadClientOptions(url.IdnHost),
            }
        );
        using HttpRequestMessage request = new(HttpMethod.Post, url)
        {
            Content = new StringContent(JsonSerializer.Serialize(letter, Json), Encoding.UTF8, "application/json"),
        };
        request.Headers.UserAgent.ParseAdd("TankEdge");
        request.Headers.Authorization = AuthorizationOf(to.Credentials);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
            if (!response.IsSuccessStatusCode)
                throw new IOException($"The webhook answers with status {(int)response.StatusCode}.");
        }
        catch (HttpRequestException error)
        {
            throw new IOException(
                error.InnerException switch
                {
                    AuthenticationException => "The webhook fails at TLS. Check caFile, its name and the clock.",
                    SocketException socket => $"The webhook cannot be reached ({socket.SocketErrorCode}).",
                    _ => $"The webhook gives no proper answer ({error.HttpRequestError}).",
                }
            );
        }
    }

    private static AuthenticationHeaderValue? AuthorizationOf(Credentials credentials) =>
        (credentials.UserName, credentials.ReadPassword()) switch
        {
            (_, null) => null,
            ({ } user, { } password) => new(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"))
            ),
            (null, { } token) when token.All(letter => letter is > ' ' and <= '~') => new("Bearer", token),
            _ => throw new IOException("The webhook's token must be one word of ASCII characters."),
        };
}
