using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;
using TankEdge.Files.Yaml;

namespace TankEdge.CallOut.Settings;

/// <summary>Reads the network file's <c>callOut</c>.</summary>
public static class CallOutSection
{
    public const string Key = "callOut";

    private const int RecipientsMax = 50;
    private const int GapsListedMax = 3;
    private const double WeekS = 7 * 86400;

    /// <param name="settleS">How long a coordinator that has just started may take to find its own alarms.</param>
    public static CallOutSettings Read(YamlMap network, double settleS)
    {
        YamlMap map = network.Section(Key, "Who is told of alarms, by mail or webhook. A simulation calls nobody.");
        CallOutSettings defaults = new();
        List<Recipient> recipients = ReadRecipients(map);
        YamlMap heartbeat = map.Section("heartbeat", "An outside address that raises an alarm when the posts stop.");
        if (map.IsPresent && !map.Has("recipients") && !heartbeat.IsPresent)
            map.RefuseSection("Nobody would be called.", "Add recipients or a heartbeat.");
        return new CallOutSettings
        {
            Recipients = recipients,
            TimeZone = ReadTimeZone(map, isNeeded: recipients.Exists(one => one.Hours != WeeklyHours.Always)),
            GatherS = map.Number(
                "gatherS",
                new Limits(0, 3600),
                "How long news waits for more, to go in one message.",
                defaults.GatherS
            ),
            SpacingS = map.Number(
                "spacingS",
                new Limits(0, 86400),
                "The least time between messages to one recipient, unless an alarm of higher priority comes.",
                defaults.SpacingS
            ),
            RepeatS = map.Number(
                "repeatS",
                new Limits(60, WeekS),
                "The time between reminders of an alarm that is not acknowledged.",
                defaults.RepeatS
            ),
            ReturnAfterS = map.Number(
                "returnAfterS",
                new Limits(0, 86400),
                "How long an alarm must stay away to count as returned.",
                defaults.ReturnAfterS
            ),
            SettleS = settleS,
            Heartbeat = DestinationSections.ReadWebhook(heartbeat),
            HeartbeatEveryS = heartbeat.Number(
                "everyS",
                new Limits(1, 86400),
                "The time between posts.",
                defaults.HeartbeatEveryS
            ),
        };
    }

    private static List<Recipient> ReadRecipients(YamlMap map)
    {
        MailServer? server = DestinationSections.ReadMailServer(map.Section("mail", "The mail server."));
        var sections = map.NamedSections("recipients", $"Up to {RecipientsMax} who are called, each under a name.");
        if (sections.Count > RecipientsMax)
            map.Refuse("recipients", $"There are more than {RecipientsMax}.", "Use a mailing list.");
        if (sections.Any(named => named.Section.Has("mail")))
            map.Require("mail");
        List<Recipient> recipients =
        [
            .. sections.Select(named => ReadRecipient(named.Id, named.Section, server)).OfType<Recipient>(),
        ];

        string[] gaps = [.. WeeklyHours.GapsIn(recipients.Select(recipient => recipient.Hours))];
        if (gaps.Length > 0 && recipients.Count == sections.Count)
        {
            string more = gaps.Length > GapsListedMax ? $", and {gaps.Length - GapsListedMax} more times" : "";
            map.Warn(
                "recipients",
                $"Nobody is on duty from {string.Join(", ", gaps.Take(GapsListedMax))}{more}. Alarms then wait.",
                "Widen someone's hours, or add a recipient."
            );
        }

        return recipients;
    }

    private static Recipient? ReadRecipient(string name, YamlMap map, MailServer? server)
    {
        var address = DestinationSections.ReadMailAddress(map, "mail", "One mail address.");
        Destination? webhook = DestinationSections.ReadWebhook(map.Section("webhook", "Where JSON is posted."));
        map.OneOf("mail", "webhook");
        AlarmPriority priority = map.Choice("priority", "The lowest priority that calls.", AlarmPriority.Medium);
        double afterS = map.Number(
            "afterS",
            new Limits(0, WeekS),
            "For escalation: how long an alarm must have gone unacknowledged.",
            0
        );
        string? text = map.OptionalText("hours", $"When on duty, such as {WeeklyHours.Example}. By default always.");
        WeeklyHours? hours = text is null ? WeeklyHours.Always : WeeklyHours.Parse(text);
        if (hours is null)
        {
            map.Refuse(
                "hours",
                $"{Problem.Quote(text ?? "")} is not a list of days and times.",
                $"Write it as {WeeklyHours.Example}."
            );
        }

        Destination? destination = address is null || server is null ? webhook : new Mailbox(address, server);
        return destination is null || hours is null
            ? null
            : new Recipient(name, destination)
            {
                Priority = priority,
                AfterS = afterS,
                Hours = hours,
            };
    }

    private static TimeZoneInfo ReadTimeZone(YamlMap map, bool isNeeded)
    {
        string? name = map.OptionalText(
            "timeZone",
            "The zone of the recipients' hours and of the times in messages, such as Europe/Luxembourg."
        );
        if (isNeeded)
            map.Require("timeZone");
        TimeZoneInfo? zone = name is null ? TimeZoneInfo.Utc : TimeSeriesOptions.FindTimeZone(name);
        if (zone is null)
        {
            map.Refuse(
                "timeZone",
                $"This machine knows no zone {Problem.Quote(name ?? "")}.",
                "Write it as Europe/Luxembourg, and install tzdata. On Windows, use a name from 'tzutil /l'."
            );
        }

        return zone ?? TimeZoneInfo.Utc;
    }
}
