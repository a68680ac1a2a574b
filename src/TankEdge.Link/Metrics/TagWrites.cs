using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>Gathers commands from tags that a SCADA writes one at a time, and answers each write.</summary>
/// <param name="mayCommand">False if a command must name the report that it answers, as a coordinator's does.</param>
internal sealed class TagWrites(bool mayCommand, TimeProvider clock)
{
    private const int OperatorLengthMax = 58;
    private static readonly TimeSpan StagedFor = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan AgeMax = TimeSpan.FromMinutes(5);
    private static readonly string[] AlarmTags =
    [
        CommandMetrics.Alarm,
        CommandMetrics.AlarmAction,
        CommandMetrics.ShelveFor,
    ];

    private long writtenAt;

    /// <summary>What has been written and not used. The node shows it as those tags' values.</summary>
    public MetricSet Staged { get; } = [];

    public string Answer { get; private set; } = "";

    /// <summary>Returns the commands that are now whole.</summary>
    /// <param name="sentUtc">The message's time, if it has one.</param>
    public List<EdgeCommand> Write(MetricSet written, DateTime? sentUtc = null)
    {
        Expire();
        if (RefusalOf(written, sentUtc) is { } refusal)
        {
            Answer = refusal;
            return [];
        }

        writtenAt = clock.GetTimestamp();
        ILookup<bool, string> isAlarm = written.Keys.ToLookup(IsAlarm);
        foreach (string name in isAlarm[false])
            Staged[name] = Fit(written, name);
        List<EdgeCommand?> commands = isAlarm[true].Any()
            ? []
            : [Complete(isOfAlarm: written.Keys.Any(AlarmTags.Contains))];
        foreach (string name in isAlarm[true])
        {
            Staged[CommandMetrics.Alarm] = name[ReportMetrics.AlarmFolder.Length..];
            Staged[CommandMetrics.AlarmAction] = written[name] is "acknowledged" ? "acknowledge" : written.Text(name);
            commands.Add(Complete(isOfAlarm: true));
        }

        if (commands.Exists(command => command is not null) && Staged.Keys.All(name => name == CommandMetrics.Operator))
            Staged.Clear();
        return [.. commands.OfType<EdgeCommand>()];
    }

    /// <summary>True if half a command has now been forgotten.</summary>
    public bool Expire()
    {
        if (Staged.Count == 0 || clock.GetElapsedTime(writtenAt) < StagedFor)
            return false;
        Staged.Clear();
        Answer = "Nothing was done, since the command was not completed in time.";
        return true;
    }

    private static bool IsAlarm(string name) => name.StartsWith(ReportMetrics.AlarmFolder, StringComparison.Ordinal);

    private static object? Fit(MetricSet written, string name) =>
        CommandMetrics.Types[name] switch
        {
            DataType.Int64 => written.Whole(name),
            DataType.Double => written.Number(name),
            DataType.String => written.Text(name),
            _ => written.Numbers(name) is { Length: <= Plan.SetPointsMax } numbers ? numbers : null,
        };

    private static string Lacking(MetricSet whole, bool isOfAlarm) =>
        isOfAlarm ? $"a known {CommandMetrics.Alarm} and an {CommandMetrics.AlarmAction} such as acknowledge"
        : whole.Choice<SetPointKind>(CommandMetrics.Kind) is null ? $"{CommandMetrics.Kind} to be opening or outflow"
        : whole.ContainsKey(CommandMetrics.ManualValue) ? CommandMetrics.ManualDuration
        : whole.ContainsKey(CommandMetrics.ManualDuration) ? CommandMetrics.ManualValue
        : "the rest of a command";

    // A client may deliver what it has queued while it was offline.
    private string? RefusalOf(MetricSet written, DateTime? sentUtc) =>
        clock.GetUtcNow().UtcDateTime - sentUtc > AgeMax
            ? "The write is over five minutes old by this edge's clock, so nothing was done."
            : written
                .Where(tag => !IsAlarm(tag.Key))
                .Select(tag =>
                    !CommandMetrics.Types.TryGetValue(tag.Key, out DataType type) || JournalMetrics.IsOne(tag.Key)
                        ? $"{Problem.Quote(tag.Key)} cannot be written."
                    : tag.Value is not null && Fit(written, tag.Key) is null
                        ? $"{tag.Key} takes a value of the type {type}."
                    : null
                )
                .FirstOrDefault(why => why is not null);

    // An alarm's tags and the others are apart, so that an acknowledgement in between spoils no manual command.
    private EdgeCommand? Complete(bool isOfAlarm)
    {
        MetricSet whole = new() { [CommandMetrics.Kind] = "opening" };
        foreach ((string name, object? value) in Staged.Where(tag => tag.Value is not (null or "")))
        {
            if (name.StartsWith("Command/", StringComparison.Ordinal) || AlarmTags.Contains(name) == isOfAlarm)
                whole[name] = value;
        }

        whole[CommandMetrics.Operator] = $"scada:{whole.Text(CommandMetrics.Operator, OperatorLengthMax) ?? "unnamed"}";
        if (whole.Number(CommandMetrics.ManualDuration) == 0)
            whole.TryAdd(CommandMetrics.ManualValue, 0.0);
        EdgeCommand? addressed = CommandMetrics.Read(whole);
        EdgeCommand? command = addressed ?? CommandMetrics.ReadLocal(whole);
        string? why = command switch
        {
            null => $"Waiting for {Lacking(whole, isOfAlarm)}.",
            _ when addressed is null && !mayCommand =>
                "This site takes no commands from a SCADA. Its site file needs link.scada: commands.",
            AlarmCommand { Action: AlarmAction.Shelve, DurationS: 0 } => $"Waiting for {CommandMetrics.ShelveFor}.",
            _ => null,
        };
        Answer = why ?? $"Taken. {(isOfAlarm ? "Alarm" : command is Plan ? "Plan" : "Manual")}Echo/ has the verdict.";
        if (why is not null)
            return null;
        foreach (string name in Staged.Keys.Where(name => name != CommandMetrics.Operator))
        {
            if (AlarmTags.Contains(name) == isOfAlarm || CommandMetrics.IsCoordinators(name))
                Staged.Remove(name);
        }

        return command;
    }
}
