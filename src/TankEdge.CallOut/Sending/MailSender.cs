using System.Net.Security;
using System.Net.Sockets;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using MimeKit.Utils;
using TankEdge.CallOut.Settings;
using TankEdge.Link.Security;

namespace TankEdge.CallOut.Sending;

/// <summary>Hands a letter to the mail server, as plain text.</summary>
internal static class MailSender
{
    public static async Task SendAsync(Mailbox to, Letter letter, CancellationToken stop)
    {
        MailServer server = to.Server;
        using MimeMessage mail = new();
        mail.From.Add(server.From.Clone());
        mail.To.Add(to.Address.Clone());
        mail.Subject = letter.Subject;
        mail.MessageId = MimeUtils.GenerateMessageId(server.From.Domain);
        mail.Importance = letter.IsUrgent ? MessageImportance.High : MessageImportance.Normal;

        // RFC 3834: keeps out-of-office replies away.
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        mail.Body = new TextPart("plain") { Text = letter.Text };

        using Client client = new(server.Credentials);
        try
        {
            await client.ConnectAsync(server.Host, server.Port, SecurityOf(server.Tls), stop);
            if (server.Credentials is { UserName: { } user } && server.Credentials.ReadPassword() is { } password)
                await client.AuthenticateAsync(user, password, stop);
            await client.SendAsync(mail, stop);
        }
        catch (Exception error) when (Explain(error) is { } why)
        {
            throw new IOException($"The mail server {server.Host}:{server.Port} {why}", error);
        }

        // The mail is accepted, so a failed goodbye must not have it sent again.
        await client.DisconnectAsync(quit: true, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static SecureSocketOptions SecurityOf(MailTls tls) =>
        tls switch
        {
            MailTls.Starttls => SecureSocketOptions.StartTls,
            MailTls.Implicit => SecureSocketOptions.SslOnConnect,
            _ => SecureSocketOptions.None,
        };

    private static string? Explain(Exception error) =>
        error switch
        {
            SocketException => $"cannot be reached: {error.Message}",
            SslHandshakeException =>
                $"fails at TLS. Check tls, caFile and the clock: {error.GetBaseException().Message}",
            AuthenticationException => "refuses the log-in. Check the user and the password.",
            SmtpCommandException refusal => $"refuses the mail with {(int)refusal.StatusCode}: {error.Message}",
            NotSupportedException or SmtpProtocolException => $"cannot be used: {error.Message}",
            _ => null,
        };

    private sealed class Client(Credentials credentials) : SmtpClient
    {
        protected override SslClientAuthenticationOptions GetSslClientAuthenticationOptions(
            string host,
            RemoteCertificateValidationCallback remoteCertificateValidationCallback
        ) => credentials.ReadClientOptions(host);
    }
}
