using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>Gathers a command from tags that a SCADA writes one at a time, and answers each write.</summary>
/// <param name="mayCommand">False if a command must also name the report that it answers, as a coordinator's does.</param>
internal sealed class TagWrites(bool mayCommand)
{
    // At one ping in 15 s, half a command is forgotten two minutes after the last write.
    private const int PingsMax = 8;
    private const int OperatorLengthMax = 58;

    private int pings;

    /// <summary>What has been written since the last command. The node shows it as those tags' values.</summary>
    public MetricSet Staged { get; } = [];

    public string Answer { get; private set; } = "";

    /// <summary>Returns the command once it is whole.</summary>
    public EdgeCommand? Write(MetricSet written)
    {
        pings = 0;
        MetricSet fitted = [];
        foreach ((string name, object? value) in written)
        {
            if (name.StartsWith(ReportMetrics.AlarmFolder, StringComparison.Ordinal))
            {
                fitted[CommandMetrics.Alarm] = name[ReportMetrics.AlarmFolder.Length..];
                fitted[CommandMetrics.AlarmAction] = value is "acknowledged" ? "acknowledge" : written.Text(name);
            }
            else if (!CommandMetrics.Types.TryGetValue(name, out DataType type) || JournalMetrics.IsOne(name))
            {
                return Refuse($"{Problem.Quote(name)} cannot be written.");
            }
            else if ((fitted[name] = Fit(written, name, type)) is null && value is not null)
            {
                return Refuse($"{name} takes a value of the type {type}.");
            }
        }

        foreach ((string name, object? value) in fitted)
            Staged[name] = value;
        return Complete();
    }

    /// <summary>True if half a command has now been forgotten.</summary>
    public bool Ping()
    {
        if (Staged.Count == 0 || ++pings < PingsMax)
            return false;
        Staged.Clear();
        Answer = "Nothing was done, since the command was not completed in time.";
        return true;
    }

    private static object? Fit(MetricSet written, string name, DataType type) =>
        type switch
        {
            DataType.Int64 => written.Whole(name),
            DataType.Double => written.Number(name),
            DataType.String => written.Text(name),
            _ => written.Numbers(name) is { Length: <= Plan.SetPointsMax } numbers ? numbers : null,
        };

    private EdgeCommand? Complete()
    {
        MetricSet whole = [];
        whole[CommandMetrics.Kind] = "opening";
        foreach ((string name, object? value) in Staged.Where(tag => tag.Value is not (null or "")))
            whole[name] = value;
        whole[CommandMetrics.Operator] = $"scada:{whole.Text(CommandMetrics.Operator, OperatorLengthMax) ?? "unnamed"}";
        if (whole.Number(CommandMetrics.ManualDuration) == 0)
            whole.TryAdd(CommandMetrics.ManualValue, 0.0);

        EdgeCommand? command = CommandMetrics.Read(whole);
        if (command is null && CommandMetrics.ReadLocal(whole) is { } local)
        {
            if (!mayCommand)
                return Refuse("This site takes no commands from a SCADA. Its site file needs link.scada: commands.");
            command = local;
        }

        if (command is null)
            return Refuse($"Waiting for {Lacking(whole)}.");
        Staged.Clear();
        Answer = command switch
        {
            ManualCommand => "Taken. ManualEcho/ has the verdict.",
            AlarmCommand => "Taken. AlarmEcho/ has the verdict.",
            _ => "Taken. PlanEcho/ has the verdict.",
        };
        return command;
    }

    private static string Lacking(MetricSet whole) =>
        whole.Choice<SetPointKind>(CommandMetrics.Kind) is null ? $"{CommandMetrics.Kind} to be opening or outflow"
        : whole.ContainsKey(CommandMetrics.ManualValue) ? CommandMetrics.ManualDuration
        : whole.ContainsKey(CommandMetrics.ManualDuration) ? CommandMetrics.ManualValue
        : whole.ContainsKey(CommandMetrics.Alarm) || whole.ContainsKey(CommandMetrics.AlarmAction)
            ? $"a known {CommandMetrics.Alarm} and an {CommandMetrics.AlarmAction} such as acknowledge"
        : "the rest of a command";

    private EdgeCommand? Refuse(string why)
    {
        Answer = why;
        return null;
    }
}
