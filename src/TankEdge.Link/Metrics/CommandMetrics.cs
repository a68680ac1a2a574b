using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>The coordinator's commands as the metrics of one NCMD each. An outflow travels in L/s.</summary>
internal static class CommandMetrics
{
    public const string Kind = "Command/Kind";
    public const string Operator = "Command/Operator";
    public const string ManualDuration = "Manual/DurationS";
    public const string ManualValue = "Manual/SetPoint";
    public const string Alarm = "Alarm/Name";
    public const string AlarmAction = "Alarm/Action";
    public const string ShelveFor = "Alarm/DurationS";
    private const string Epoch = "Command/Epoch";
    private const string Number = "Command/Number";
    private const string Boot = "Command/Boot";
    private const string Report = "Command/Report";
    private const string Outlet = "Command/Outlet";
    private const string Lease = "Plan/LeaseS";
    private const string Step = "Plan/StepS";
    private const string SetPoints = "Plan/SetPoints";
    private const string Explanation = "Plan/Explanation";

    /// <summary>What a host may write. Their order gives their aliases, so new ones go at the end.</summary>
    public static IReadOnlyDictionary<string, DataType> Types { get; } =
        new OrderedDictionary<string, DataType>
        {
            [Epoch] = DataType.Int64,
            [Number] = DataType.Int64,
            [Boot] = DataType.Int64,
            [Report] = DataType.Int64,
            [Kind] = DataType.String,
            [Operator] = DataType.String,
            [Lease] = DataType.Double,
            [Step] = DataType.Double,
            [SetPoints] = DataType.DoubleArray,
            [Explanation] = DataType.String,
            [ManualDuration] = DataType.Double,
            [ManualValue] = DataType.Double,
            [Alarm] = DataType.String,
            [AlarmAction] = DataType.String,
            [ShelveFor] = DataType.Double,
            [JournalMetrics.ConfirmedEpoch] = DataType.Int64,
            [JournalMetrics.ConfirmedNumber] = DataType.Int64,
            [Outlet] = DataType.String,
            [JournalMetrics.RefillEpoch] = DataType.Int64,
            [JournalMetrics.RefillNumber] = DataType.Int64,
        };

    public static MetricSet Of(EdgeCommand command)
    {
        MetricSet metrics = new()
        {
            [Epoch] = command.CoordinatorEpoch,
            [Number] = command.Number,
            [Boot] = command.EdgeBoot,
            [Report] = command.AnswersReport,
        };
        switch (command)
        {
            case Plan plan:
                metrics[Kind] = Names.Of(plan.Kind);
                metrics[Lease] = plan.LeaseS;
                metrics[Step] = plan.StepS;
                metrics[SetPoints] = plan.SetPoints.Select(value => value * WireFactor(plan.Kind)).ToArray();
                metrics[Explanation] = plan.Explanation;
                break;
            case AlarmCommand alarm:
                metrics[Operator] = alarm.Operator;
                metrics[ShelveFor] = alarm.DurationS;
                metrics[Alarm] = AlarmCatalogue.NameOf(alarm.Alarm, alarm.Subject);
                metrics[AlarmAction] = Names.Of(alarm.Action);
                break;
            case ManualCommand manual:
                metrics[Kind] = Names.Of(manual.Kind);
                metrics[Operator] = manual.Operator;
                metrics[ManualDuration] = manual.DurationS;
                metrics[ManualValue] = manual.Value * WireFactor(manual.Kind);
                break;
        }

        if (command is Plan { OutletId: { } planned })
            metrics[Outlet] = planned;
        if (command is ManualCommand { OutletId: { } overruled })
            metrics[Outlet] = overruled;
        return metrics;
    }

    /// <summary>
    /// True for what only a coordinator writes: a command's address, a plan, and the journal's business.
    /// </summary>
    public static bool IsCoordinators(string name) =>
        name is Epoch or Number or Boot or Report or Lease or Step or SetPoints or Explanation
        || JournalMetrics.IsOne(name);

    public static MetricScale? ScaleOf(string name) =>
        name switch
        {
            Lease or Step or ManualDuration or ShelveFor => new MetricScale("s"),
            ManualValue or SetPoints => new MetricScale($"as {Kind} says"),
            _ => null,
        };

    /// <summary>Null unless the metrics make a command, with the address of the report that it answers.</summary>
    public static EdgeCommand? Read(MetricSet metrics) =>
        (metrics.Whole(Epoch), metrics.Whole(Number), metrics.Whole(Boot), metrics.Whole(Report))
            is ({ } epoch and not OperatorCommand.LocalEpoch, { } number, { } boot, { } report)
            ? Read(metrics, epoch, number, boot, report)
            : null;

    /// <summary>Null unless the metrics make an operator's command. It needs no address.</summary>
    public static OperatorCommand? ReadLocal(MetricSet metrics) =>
        Read(metrics, OperatorCommand.LocalEpoch, 0, 0, 0) as OperatorCommand;

    private static EdgeCommand? Read(MetricSet metrics, long epoch, long number, long boot, long report)
    {
        SetPointKind? stated = metrics.Choice<SetPointKind>(Kind);
        string? outletId = metrics.Text(Outlet) is { Length: > 0 } id ? id : null;
        if (
            (stated, metrics.Number(Lease), metrics.Number(Step), metrics.Numbers(SetPoints)) is
            ({ } kind, { } leaseS, { } stepS, { } values)
        )
        {
            return new Plan
            {
                CoordinatorEpoch = epoch,
                Number = number,
                EdgeBoot = boot,
                AnswersReport = report,
                Kind = kind,
                LeaseS = leaseS,
                StepS = stepS,
                SetPoints = [.. values.Select(value => value / WireFactor(kind))],
                Explanation = metrics.Text(Explanation) ?? "",
                OutletId = outletId,
            };
        }

        if (
            (stated, metrics.Text(Operator), metrics.Number(ManualDuration), metrics.Number(ManualValue)) is
            ({ } manualKind, { } name, { } durationS, { } setPoint)
        )
        {
            return new ManualCommand
            {
                CoordinatorEpoch = epoch,
                Number = number,
                EdgeBoot = boot,
                AnswersReport = report,
                Operator = name,
                DurationS = durationS,
                Kind = manualKind,
                Value = setPoint / WireFactor(manualKind),
                OutletId = outletId,
            };
        }

        return
            (
                metrics.Text(Operator),
                AlarmCatalogue.Parse(metrics.Text(Alarm) ?? ""),
                metrics.Choice<AlarmAction>(AlarmAction)
            )
                is ({ } person, { } alarm, { } action)
            ? new AlarmCommand
            {
                CoordinatorEpoch = epoch,
                Number = number,
                EdgeBoot = boot,
                AnswersReport = report,
                Operator = person,
                Alarm = alarm.Kind,
                Subject = alarm.Subject,
                Action = action,
                DurationS = metrics.Number(ShelveFor) ?? 0,
            }
            : null;
    }

    private static double WireFactor(SetPointKind kind) => kind == SetPointKind.Outflow ? 1000 : 1;
}
