using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using TankEdge.CallOut.Decisions;
using TankEdge.Core;
using TankEdge.Core.Messages;
using static System.FormattableString;

namespace TankEdge.CallOut.Sending;

internal enum LetterKind
{
    Alarms,
    Recovered,
    Test,
    Heartbeat,
}

/// <param name="Tank">Null for one of the coordinator's own.</param>
internal sealed record ListedAlarm(
    News News,
    string? Tank,
    string Name,
    AlarmPriority Priority,
    string Text,
    DateTime Since,
    DateTime? Returned
);

/// <summary>A message in words. A mail has its subject and text, and a webhook gets all of it as JSON.</summary>
internal sealed record Letter(LetterKind Kind, string Network, string Subject, string Text)
{
    private const int ListedMax = 100;
    private const int NameLengthMax = 140;
    private const int TextLengthMax = 500;

    public IReadOnlyList<ListedAlarm> Alarms { get; init; } = [];

    /// <summary>The alarms beyond those listed.</summary>
    public int Omitted { get; init; }

    [JsonIgnore]
    public bool IsUrgent { get; init; }

    public static Letter Test(string network) =>
        Note(LetterKind.Test, network, "test", "This is a test of the call-out. Nothing is wrong.");

    public static Letter Heartbeat(string network) =>
        Note(LetterKind.Heartbeat, network, "heartbeat", "The coordinator is running.");

    public static Letter Of(Message message, TimeZoneInfo zone)
    {
        IReadOnlyList<Entry> entries = message.Entries;
        if (entries.Count == 0)
        {
            return Note(
                LetterKind.Recovered,
                message.Network,
                "call-outs arrive again",
                "Earlier call-outs could not be delivered. No alarm is waiting for you now."
            );
        }

        ListedAlarm[] listed = [.. entries.Take(ListedMax).Select(Listed)];
        int omitted = entries.Count - listed.Length;
        StringBuilder text = new();
        foreach (var group in listed.GroupBy(alarm => alarm.News))
            text.Append(HeadingOf(group.Key)).Append("\n\n").AppendJoin("", group.Select(one => LinesOf(one, zone)));
        if (omitted > 0)
            text.Append(Invariant($"And {omitted} more. The console shows all that stand.\n\n"));
        if (entries.Any(entry => entry.IsStanding))
            text.Append("To stop the calls, acknowledge in the console. A reply to this message does nothing.\n");

        string first = $"{WordOf(listed[0].News)} {TitleOf(listed[0])}";
        string counts = string.Join(
            ", ",
            entries.CountBy(entry => entry.News).Select(count => Invariant($"{count.Value} {WordOf(count.Key)}"))
        );
        return Note(
            LetterKind.Alarms,
            message.Network,
            entries.Count == 1 ? first : $"{first}; {counts}",
            $"{text}"
        ) with
        {
            Alarms = listed,
            Omitted = omitted,
            IsUrgent = entries.Any(entry => entry is { IsStanding: true, Priority: AlarmPriority.High }),
        };
    }

    /// <summary>
    /// One line of limited length. What a site or a server wrote can then start no header and no line of its own, and
    /// cannot turn the direction of the text around it.
    /// </summary>
    public static string OneLine(string text, int lengthMax = TextLengthMax) =>
        string.Concat(
                text.EnumerateRunes()
                    .Take(lengthMax)
                    .Select(letter =>
                        Rune.IsControl(letter)
                        || Rune.IsWhiteSpace(letter)
                        || Rune.GetUnicodeCategory(letter) == UnicodeCategory.Format
                            ? new Rune(' ')
                            : letter
                    )
            )
            .Trim();

    private static Letter Note(LetterKind kind, string network, string subject, string text) =>
        new(kind, network, $"TankEdge {OneLine(network)}: {subject}", text);

    private static ListedAlarm Listed(Entry entry) =>
        new(
            entry.News,
            entry.Tank is null ? null : OneLine(entry.Tank, NameLengthMax),
            OneLine(entry.Name, NameLengthMax),
            entry.Priority,
            OneLine(entry.Text),
            entry.SinceUtc,
            entry.ReturnedUtc
        );

    private static string WordOf(News news) => Names.Of(news).Replace('-', ' ');

    private static string HeadingOf(News news) =>
        news switch
        {
            News.Raised => "RAISED",
            News.Escalated => "ESCALATED, since nobody has acknowledged",
            News.Unacknowledged => "STILL NOT ACKNOWLEDGED",
            News.CameAndWent => "CAME AND WENT before you could be told",
            _ => "RETURNED TO NORMAL",
        };

    private static string TitleOf(ListedAlarm alarm) =>
        $"{alarm.Tank ?? "coordinator"} {alarm.Name} ({Names.Of(alarm.Priority)})";

    private static string LinesOf(ListedAlarm alarm, TimeZoneInfo zone)
    {
        string Local(DateTime utc) =>
            Invariant($"{TimeZoneInfo.ConvertTime(new DateTimeOffset(utc.Ticks, default), zone):yyyy-MM-dd HH:mm zzz}");

        return alarm.Returned is { } end
            ? $"- {TitleOf(alarm)}, from {Local(alarm.Since)} to {Local(end)}\n\n"
            : $"- {TitleOf(alarm)}, since {Local(alarm.Since)}\n  {alarm.Text}\n\n";
    }
}
