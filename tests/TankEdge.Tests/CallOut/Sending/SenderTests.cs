using System.Text.Json;
using MimeKit;
using TankEdge.CallOut.Decisions;
using TankEdge.CallOut.Sending;
using TankEdge.CallOut.Settings;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Tests.CallOut.Sending;

/// <summary>Real servers on loopback, reached through <c>test-call-out</c> where its message will do.</summary>
public sealed class SenderTests : IDisposable
{
    private const string Duty = "recipients: {duty: {mail: duty@example.org}}";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("starttls")]
    [InlineData("implicit")]
    public async Task A_test_mail_arrives_over_TLS_with_a_password_from_a_variable(string tls)
    {
        using MailPeer server = new(folder, tls);
        await server.StartAsync();
        Environment.SetEnvironmentVariable("TANKEDGE_TEST_MAIL", MailPeer.Password);
        string keys = server.Keys.Replace("File: mail-password", "Variable: TANKEDGE_TEST_MAIL");
        ToolResult result = await TestAsync($"{keys}, {Duty}");
        Assert.Equal((0, "duty: sent."), (result.Status, result.Output.Trim()));
        ReceivedMail mail = await server.NextAsync();
        Assert.Equal((true, "coordinator", "TankEdge small: test"), (mail.Secure, mail.User, mail.Subject));
    }

    [Theory]
    [InlineData("starttls", "File: mail-password", "File: mail.pem", "refuses the log-in")]
    [InlineData("starttls", "mail-authority.pem", "other.pem", "fails at TLS")]
    [InlineData("starttls", ", caFile: mail-authority.pem", "", "fails at TLS")]
    [InlineData("starttls", "127.0.0.1", "localhost", "fails at TLS")]
    [InlineData("starttls", "duty@", "unknown@", "refuses the mail with 550")]
    [InlineData("none", "duty", "duty", "does not support the STARTTLS")]
    public async Task A_mail_that_cannot_be_sent_safely_fails_and_says_why(
        string offers,
        string old,
        string by,
        string why
    )
    {
        using TestAuthority other = new(folder, "other");
        using MailPeer server = new(folder);
        await server.StartAsync(offers);
        ToolResult result = await TestAsync($"{server.Keys}, {Duty}".Replace(old, by));
        Assert.Equal(1, result.Status);
        Assert.Contains(why, result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_a_site_wrote_stays_text_in_a_mail_and_a_post()
    {
        using MailPeer server = new(folder);
        await server.StartAsync();
        await using WebhookPeer hook = await WebhookPeer.StartAsync();
        string keys =
            $"{server.Keys}, recipients: {{a: {{mail: duty@example.org}}, b: {{webhook: {{url: '{hook.Address}'}}}}}}";
        SourceFile file = SourceFile.Read(folder.Write("network.yaml", CallingNetwork.Text(keys)));
        Entry entry = new(
            News.Raised,
            "Süd",
            "x\r\nBcc: b@example.org",
            AlarmPriority.High,
            "<b>\"a\"\r\n.\r\n\u202Eb"
        );
        foreach (Recipient to in NetworkFile.Read(file, new ProblemList()).CallOut.Recipients)
        {
            Letter letter = Letter.Of(new Message("small", to, [entry]), TimeZoneInfo.Utc);
            Assert.Null(await Sender.TrySendAsync(to.Destination, letter, TestContext.Current.CancellationToken));
        }

        ReceivedMail mail = await server.NextAsync();
        Assert.Equal(["duty@example.org"], mail.To);
        Assert.Equal("TankEdge small: raised Süd x  Bcc: b@example.org (high)", mail.Subject);
        Assert.Empty(mail.Parsed.Bcc);
        TextPart body = Assert.IsType<TextPart>(mail.Parsed.Body);
        Assert.True(body.IsPlain);
        Assert.Contains("<b>\"a\"  .   b", body.Text, StringComparison.Ordinal);

        JsonElement post = (await hook.NextAsync()).Body;
        Assert.Equal(
            ["kind", "network", "subject", "text", "alarms", "omitted"],
            post.EnumerateObject().Select(field => field.Name)
        );
        Assert.Equal(
            ["news", "tank", "name", "priority", "text", "since", "returned"],
            post.GetProperty("alarms")[0].EnumerateObject().Select(field => field.Name)
        );
        Assert.Equal("<b>\"a\"  .   b", post.GetProperty("alarms")[0].GetProperty("text").GetString());
    }

    [Theory]
    [InlineData("", "Bearer token")]
    [InlineData(", user: u", "Basic dTp0b2tlbg==")]
    public async Task A_webhook_is_posted_over_TLS_to_an_address_from_a_file(string user, string authorization)
    {
        using TestAuthority authority = new(folder, "authority");
        await using WebhookPeer hook = await WebhookPeer.StartAsync(authority.Issue("hook", "hook"));
        folder.Write("url", $"{hook.Address}/secret\n");
        folder.Write("token", "token\n");
        ToolResult result = await TestAsync(
            $"heartbeat: {{urlFile: url, caFile: authority.pem, passwordFile: token{user}}}",
            "--json"
        );
        Assert.True(result.Json.GetProperty("calls")[0].GetProperty("sent").GetBoolean());
        ReceivedPost post = await hook.NextAsync();
        Assert.Equal(("/secret", authorization), (post.Path, post.Authorization));
        Assert.Contains(
            "fails at TLS",
            (await TestAsync("heartbeat: {urlFile: url}")).Output,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(302, "{0}/secret", "status 302")]
    [InlineData(500, "{0}/secret", "status 500")]
    [InlineData(200, "http://127.0.0.1:{1}/secret", "cannot be reached")]
    [InlineData(200, "secret", "must hold one address")]
    public async Task A_failed_post_says_why_and_never_where(int status, string url, string why)
    {
        await using WebhookPeer hook = await WebhookPeer.StartAsync();
        hook.Status = status;
        folder.Write("url", string.Format(null, url, hook.Address, Peers.FreePort()));
        ToolResult result = await TestAsync("recipients: {pager: {webhook: {urlFile: url}}}");
        Assert.Equal(1, result.Status);
        Assert.Contains(why, result.Output, StringComparison.Ordinal);
        Assert.DoesNotMatch("secret|127", (result.Output + result.Errors).Replace(folder.Root, ""));
    }

    [Fact]
    public async Task An_unknown_recipient_is_bad_input()
    {
        ToolResult result = await TestAsync("recipients: {pager: {webhook: {urlFile: url}}}", "--to", "pagr");
        Assert.Equal(2, result.Status);
        Assert.Contains("Did you mean 'pager'?", result.Errors, StringComparison.Ordinal);
    }

    private Task<ToolResult> TestAsync(string keys, params string[] flags) =>
        Tool.RunAsync(["test-call-out", folder.Write("network.yaml", CallingNetwork.Text(keys)), .. flags]);
}
