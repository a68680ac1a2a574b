using System.Text.Json;
using System.Text.Json.Serialization;
using MimeKit;

namespace TankEdge.Tests.Support;

internal sealed record ReceivedMail(string[] To, string User, bool Secure, byte[] Raw)
{
    [JsonIgnore]
    public MimeMessage Parsed => MimeMessage.Load(new MemoryStream(Raw));

    public string Subject => Parsed.Subject ?? "";
}

/// <summary>npm's smtp-server, with a certificate from a private authority and one user.</summary>
internal sealed class MailPeer : IDisposable
{
    public const string Password = "a password for mail";

    private readonly ScratchFolder folder;
    private readonly string tls;
    private readonly int port = Peers.FreePort();
    private ChildProcess? server;

    /// <summary>Writes the files that <see cref="Keys"/> names. The server is not started yet.</summary>
    public MailPeer(ScratchFolder folder, string tls = "starttls")
    {
        this.folder = folder;
        this.tls = tls;
        using TestAuthority authority = new(folder, "mail-authority");
        authority.Issue("mail", "mail");
        folder.Write("mail-password", $"{Password}\n");
    }

    /// <summary>The section <c>callOut.mail</c> of a network file in the folder.</summary>
    public string Keys =>
        $"mail: {{server: '127.0.0.1:{port}', tls: {tls}, from: tankedge@example.org, user: coordinator, "
        + "passwordFile: mail-password, caFile: mail-authority.pem}";

    /// <param name="offers">The kind of TLS, if it differs from what <see cref="Keys"/> asks for.</param>
    public async Task StartAsync(string? offers = null)
    {
        Peers.Require(
            Directory.Exists(Repository.PathTo("tests/peers/node_modules/smtp-server")),
            "smtp-server is not installed (npm ci in tests/peers)."
        );
        server = new ChildProcess(
            Peers.Program("node", "nodejs"),
            Repository.PathTo("tests/peers/smtp-server.js"),
            $"{port}",
            offers ?? tls,
            folder.PathTo("mail.pem"),
            folder.PathTo("mail.key"),
            "coordinator",
            Password
        );
        await server.LineWithAsync("ready");
    }

    public async Task<ReceivedMail> NextAsync() =>
        JsonSerializer.Deserialize<ReceivedMail>(await server!.LineWithAsync("\"raw\""), JsonSerializerOptions.Web)!;

    public void Dispose() => server?.Dispose();
}
