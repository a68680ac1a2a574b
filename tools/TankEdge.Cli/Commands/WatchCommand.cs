using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using TankEdge.Cli.Printing;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;

namespace TankEdge.Cli.Commands;

internal static class WatchCommand
{
    private static readonly JsonSerializerOptions OneLine = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static Command Build(Terminal terminal)
    {
        Option<BrokerAccess?> broker = Options.Parsed(
            "--broker",
            "HOST:PORT",
            "By default 127.0.0.1:1883.",
            BrokerAccess.Forms,
            BrokerAccess.Parse
        );
        Option<string> user = new("--user")
        {
            HelpName = "NAME",
            Description = "The name to log in with, or the certificate's.",
        };
        Option<string> password = new("--password-file") { HelpName = "FILE", Description = "Holds the password." };
        Option<string> authority = new("--ca-file")
        {
            HelpName = "FILE",
            Description = "The authority that issued the broker's certificate.",
        };
        Option<string> certificate = new("--certificate-file")
        {
            HelpName = "FILE",
            Description = "A client certificate.",
        };
        Option<string> key = new("--key-file") { HelpName = "FILE", Description = "Its private key." };
        Option<long?> count = Options.Whole("--count", "N", "End after this many messages.", 1, long.MaxValue);
        Option<bool> json = new("--json-lines") { Description = "Print one JSON object for each message." };
        Command command = new("watch", "Decode the Sparkplug traffic on a broker, until Ctrl+C.")
        {
            broker,
            user,
            password,
            authority,
            certificate,
            key,
            count,
            json,
        };
        command.SetAction(
            (parsed, _) =>
                WatchAsync(
                    terminal,
                    (parsed.GetValue(broker) ?? new BrokerAccess("127.0.0.1", 1883)) with
                    {
                        Credentials = new Credentials
                        {
                            UserName = parsed.GetValue(user),
                            PasswordFile = parsed.GetValue(password),
                            AuthorityFile = parsed.GetValue(authority),
                            CertificateFile = parsed.GetValue(certificate),
                            KeyFile = parsed.GetValue(key),
                        },
                    },
                    parsed.GetValue(count) ?? long.MaxValue,
                    parsed.GetValue(json)
                )
        );
        return command;
    }

    private static async Task WatchAsync(Terminal terminal, BrokerAccess broker, long count, bool wantsJson)
    {
        using Interruption interruption = new();
        TaskCompletionSource enough = new(TaskCreationOptions.RunContinuationsAsynchronously);
        void Print(WatchedMessage message)
        {
            if (count-- > 0)
                terminal.Output.WriteLine(wantsJson ? JsonSerializer.Serialize(message, OneLine) : AsText(message));
            if (count <= 0)
                enough.TrySetResult();
        }

        await using SparkplugWatcher watcher = new(broker, Print, terminal);
        await enough.Task.WaitAsync(interruption.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // What strangers publish must not be able to steer the terminal.
    private static string AsText(WatchedMessage message) =>
        string.Concat(
            (
                $"{DateTime.UtcNow:HH:mm:ss} {message.Topic}  "
                + $"{string.Join("  ", message.Metrics.Select(metric => $"{metric.Key}={AsText(metric.Value)}"))}"
            ).Select(letter => char.IsControl(letter) ? '?' : letter)
        );

    private static string AsText(object? value) =>
        value switch
        {
            null => "null",
            double number => $"{number:0.###}",
            double[] numbers => $"[{string.Join(' ', numbers.Select(number => $"{number:0.###}"))}]",
            string text when text.Contains(' ', StringComparison.Ordinal) => $"\"{text}\"",
            _ => $"{value}",
        };
}
