using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>The coordinator's commands as the metrics of one NCMD each. An outflow travels in L/s.</summary>
internal static class CommandMetrics
{
    private const string Epoch = "Command/Epoch";
    private const string Number = "Command/Number";
    private const string Boot = "Command/Boot";
    private const string Report = "Command/Report";
    private const string Kind = "Command/Kind";
    private const string Operator = "Command/Operator";
    private const string Outlet = "Command/Outlet";
    private const string Lease = "Plan/LeaseS";
    private const string Step = "Plan/StepS";
    private const string SetPoints = "Plan/SetPoints";
    private const string Explanation = "Plan/Explanation";
    private const string ManualDuration = "Manual/DurationS";
    private const string ManualValue = "Manual/SetPoint";
    private const string Alarm = "Alarm/Name";
    private const string AlarmAction = "Alarm/Action";
    private const string ShelveFor = "Alarm/DurationS";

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

    /// <summary>Null unless the metrics make a command.</summary>
    public static EdgeCommand? Read(MetricSet metrics)
    {
        if (
            (metrics.Whole(Epoch), metrics.Whole(Number), metrics.Whole(Boot), metrics.Whole(Report))
            is not
            ({ } epoch, { } number, { } boot, { } report)
        )
        {
            return null;
        }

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
