using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.CallOut.Settings;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Tests.CallOut.Settings;

public sealed partial class CallOutSectionTests
{
    private const string Server = "mail: {server: localhost, from: t@example.org}";
    private const string Duty = "recipients: {duty: {mail: d@example.org}}";

    [Theory]
    [InlineData("gatherS: 1", "Nobody would be called")]
    [InlineData(Duty, "The key 'mail' is missing")]
    [InlineData($"{Server}, recipients: {{duty: {{afterS: 1}}}}", "exactly one of: mail, webhook")]
    [InlineData($"{Server}, recipients: {{duty: {{mail: duty}}}}", "not one mail address")]
    [InlineData($"{Server}, recipients: {{duty: {{mail: 'a@example.org, b@example.org'}}}}", "not one mail address")]
    [InlineData($"{Server}, recipients: {{duty: {{mail: \"a@example.org\\nBcc: b\"}}}}", "not one mail address")]
    [InlineData($"{Server}, recipients: {{duty: {{mail: d@example.org, hours: Sun}}}}", "'timeZone' is missing")]
    [InlineData($"{Server}, recipients: {{duty: {{mail: d@example.org, hours: often}}}}", "not a list of days")]
    [InlineData($"{Server}, {Duty}, timeZone: Europe/Nowhere", "knows no zone")]
    [InlineData($"{Duty}, mail: {{server: 'smtp://u:secret@h', from: t@example.org}}", "Write HOST or HOST:PORT")]
    [InlineData($"{Duty}, mail: {{server: h, from: t@example.org, user: u}}", "has no password")]
    [InlineData($"{Duty}, mail: {{server: h, from: t@example.org, passwordVariable: P}}", "'user' is missing")]
    [InlineData($"{Duty}, mail: {{server: h, from: t@example.org, tls: none, caFile: c}}", "TLS is not used")]
    [InlineData("heartbeat: {url: 'ftp://localhost/secret'}", "not a webhook's address")]
    [InlineData("heartbeat: {url: 'https://u:secret@localhost/'}", "without a user or password")]
    [InlineData("heartbeat: {everyS: 5}", "exactly one of: url, urlFile")]
    public void A_fault_is_named_without_quoting_a_secret(string keys, string cause)
    {
        string message = Assert.Throws<InputException>(() => CallingNetwork.Read(keys)).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Check_warns_of_a_gap_in_the_schedule()
    {
        using ScratchFolder folder = new();
        string text = CallingNetwork.Text(
            $"{Server}, timeZone: UTC, recipients: {{day: {{mail: d@example.org, hours: 'Mon-Fri 07:00-16:00'}}, "
                + "night: {mail: n@example.org, hours: 'Mon-Fri 16:00-07:00, Sat-Sun'}}"
        );
        ToolResult result = await Tool.RunAsync("check", folder.Write("network.yaml", text));
        Assert.Equal(0, result.Status);
        Assert.Contains("Nobody is on duty from Mon 00:00 to Mon 07:00.", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Mon-Fri 07:00-16:00", "2025-03-24 07:00", true)]
    [InlineData("Mon-Fri 07:00-16:00", "2025-03-24 16:00", false)]
    [InlineData("Sun 22:00-6:00", "2025-03-24 05:59", true)]
    [InlineData("sat-mon", "2025-03-24 23:59", true)]
    [InlineData("Sat-Mon", "2025-03-25 00:00", false)]
    [InlineData("Fri 07:00-07:00", "2025-03-29 06:59", true)]
    [InlineData("Mon 24:00-01:00", "2025-03-24 00:00", null)]
    [InlineData("Mon 07:00-24:01", "2025-03-24 00:00", null)]
    [InlineData("Mon-Fry", "2025-03-24 00:00", null)]
    [InlineData("Mon,", "2025-03-24 00:00", null)]
    public void Hours_include_their_start_and_may_pass_midnight(string hours, string time, bool? isOnDuty) =>
        Assert.Equal(isOnDuty, WeeklyHours.Parse(hours)?.Contains(DateTime.Parse(time, CultureInfo.InvariantCulture)));

    [Fact]
    public void The_examples_in_the_manual_and_the_network_file_are_valid_and_leave_no_gap()
    {
        string network = File.ReadAllText(Repository.PathTo("firmware-config/examples/network.yaml"));
        string manual = File.ReadAllText(Repository.PathTo("docs/call-out.md")).Split("```")[1]["yaml".Length..];
        foreach (string text in (string[])[network + manual, CommentedKey().Replace(network, "")])
        {
            ProblemList problems = new();
            Assert.NotEmpty(NetworkFile.Read(SourceFile.FromText("network.yaml", text), problems).CallOut.Recipients);
            Assert.All(problems.All, problem => Assert.Contains("no file", problem.Cause, StringComparison.Ordinal));
        }
    }

    [GeneratedRegex("^# (?=callOut:| )", RegexOptions.Multiline)]
    private static partial Regex CommentedKey();
}
