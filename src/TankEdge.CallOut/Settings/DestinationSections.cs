using MimeKit;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;
using TankEdge.Hosting;
using TankEdge.Link.Security;

namespace TankEdge.CallOut.Settings;

/// <summary>Reads the mail server, mail addresses and webhooks. Each is null if it is absent or faulty.</summary>
internal static class DestinationSections
{
    public static MailServer? ReadMailServer(YamlMap map)
    {
        string server = map.Text("server", "HOST or HOST:PORT. The port is by default 587, 465 or 25, as tls says.");
        MailTls tls = map.Choice("tls", "How the connection is secured. It never falls back.", MailTls.Starttls);
        MailboxAddress? from = ReadMailAddress(map, "from", "The sender's address.");
        Credentials credentials = ReadCredentials(map, "The name to log in with.");
        map.Require("from");
        if (HasPassword(map))
            map.Require("user");
        if (
            !Uri.TryCreate($"mail://{server}", UriKind.Absolute, out Uri? address)
            || address is not { Host.Length: > 0, Port: not 0, PathAndQuery: "/", UserInfo: "", Fragment: "" }
        )
        {
            if (map.Has("server"))
                map.Refuse("server", "This is not a server's address.", "Write HOST or HOST:PORT.");
            return null;
        }

        if (tls == MailTls.None)
            CheckUnencrypted(map, "tls", address, "Use starttls or implicit");
        int usualPort = tls switch
        {
            MailTls.Starttls => 587,
            MailTls.Implicit => 465,
            _ => 25,
        };
        return from is null
            ? null
            : new MailServer(address.IdnHost, address.Port > 0 ? address.Port : usualPort, tls, from, credentials);
    }

    public static MailboxAddress? ReadMailAddress(YamlMap map, string key, string about)
    {
        if (map.OptionalText(key, about) is not { } text)
            return null;
        if (!text.Any(char.IsControl) && MailboxAddress.TryParse(text, out var address) && address.Domain.Length > 0)
            return address;
        map.Refuse(key, $"{Problem.Quote(text)} is not one mail address.", "Write it as duty@example.org.");
        return null;
    }

    public static Webhook? ReadWebhook(YamlMap map)
    {
        string? text = map.OptionalText("url", $"The address: {Webhook.UrlForm}.");
        string? file = LinkSections.ExistingFile(map, "urlFile", "A file that holds the address, if that is a secret.");
        Credentials credentials = ReadCredentials(
            map,
            "The name for basic authentication. Without it, the password is sent as a bearer token."
        );
        if (map.OneOf("url", "urlFile") is null)
            return null;
        if (text is null)
            return new Webhook(null, file, credentials);
        if (Webhook.ParseUrl(text) is not { } url)
        {
            map.Refuse("url", "This is not a webhook's address.", $"Write {Webhook.UrlForm}.");
            return null;
        }

        if (url.Scheme == Uri.UriSchemeHttp)
            CheckUnencrypted(map, "url", url, "Use https://");
        return new Webhook(url, null, credentials);
    }

    private static bool HasPassword(YamlMap map) => map.Has("passwordFile") || map.Has("passwordVariable");

    private static Credentials ReadCredentials(YamlMap map, string aboutUser)
    {
        Credentials credentials = LinkSections.ReadCertificates(
            map,
            "The authority that issued the server's certificate. By default the system's are trusted.",
            "The coordinator's certificate, if the server asks for one."
        ) with
        {
            UserName = map.OptionalText("user", aboutUser),
        };
        if (map.Has("user") && !HasPassword(map))
            map.Refuse("user", "The user has no password.", "Add passwordFile or passwordVariable.");
        return LinkSections.ReadPassword(map, credentials);
    }

    private static void CheckUnencrypted(YamlMap map, string key, Uri address, string cure)
    {
        if (map.Has("caFile") || map.Has("certificateFile"))
            map.Refuse(key, "Certificates are named, but TLS is not used.", $"{cure}.");
        else if (!address.IsLoopback)
            map.Warn(key, "Without TLS, anyone on the way can read alarms and secrets.", $"{cure}, unless in a VPN.");
    }
}
