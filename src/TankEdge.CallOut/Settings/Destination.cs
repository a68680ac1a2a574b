using MimeKit;
using TankEdge.Link.Security;

namespace TankEdge.CallOut.Settings;

/// <summary>Where messages go.</summary>
internal abstract record Destination;

internal enum MailTls
{
    Starttls,
    Implicit,
    None,
}

internal sealed record MailServer(string Host, int Port, MailTls Tls, MailboxAddress From, Credentials Credentials);

internal sealed record Mailbox(MailboxAddress Address, MailServer Server) : Destination;

/// <summary>Has either a URL or a file that holds one. The URL may be a secret, so nothing ever shows it.</summary>
internal sealed record Webhook(Uri? Url, string? UrlFile, Credentials Credentials) : Destination
{
    public const string UrlForm = "https://HOST/PATH or http://HOST/PATH, without a user or password in it";

    /// <summary>Null unless the text has the <see cref="UrlForm"/>.</summary>
    public static Uri? ParseUrl(string text) =>
        !text.Trim().Any(char.IsControl)
        && Uri.TryCreate(text.Trim(), UriKind.Absolute, out Uri? url)
        && url is { Scheme: "http" or "https", UserInfo: "" }
            ? url
            : null;

    /// <exception cref="IOException">The file cannot be read, or holds no URL.</exception>
    public Uri ReadUrl() =>
        Url
        ?? ParseUrl(File.ReadAllText(UrlFile ?? ""))
        ?? throw new IOException($"{UrlFile} must hold one address: {UrlForm}.");

    public override string ToString() => "a webhook";
}
