using TankEdge.Control.Alarms;
using TankEdge.Control.State;
using TankEdge.Core;
using TankEdge.Core.Messages;
using static System.FormattableString;

namespace TankEdge.Control.Commands;

/// <summary>Takes all that comes from the coordinator, and remembers the answers.</summary>
internal sealed class CommandDesk
{
    private readonly OperatorGate gate;
    private readonly AlarmPanel alarms;

    public CommandDesk(ControlSettings settings, AlarmPanel alarms, long boot)
    {
        (this.alarms, Reports, Manual) = (alarms, new ReportLog(boot), new ManualHolder(settings.ManualMaxS));
        (Plans, gate) = (new PlanHolder(Reports, settings.LeaseMaxS), new OperatorGate(Reports));
        OxygenPlans = settings.Aeration is null ? null : new PlanHolder(Reports, settings.LeaseMaxS, isForOxygen: true);
    }

    public ReportLog Reports { get; }

    public PlanHolder Plans { get; }

    /// <summary>Null at a site without aeration, where <see cref="Plans"/> refuses such a plan.</summary>
    public PlanHolder? OxygenPlans { get; }

    public ManualHolder Manual { get; }

    public CommandEcho? ManualEcho { get; private set; }

    public CommandEcho? AlarmEcho { get; private set; }

    /// <summary>Returns, for an operator's command that is not a repeat, the verdict and a line for the audit trail.</summary>
    public (string Operator, Verdict Verdict, string Text)? Receive(EdgeCommand command, double uptimeS)
    {
        if (command is Plan plan)
            (plan.Kind == SetPointKind.Oxygen ? OxygenPlans ?? Plans : Plans).Receive(plan, uptimeS);
        if (command is not OperatorCommand order || gate.IsRepeat(order))
            return null;
        (Verdict verdict, string why) = (gate.Admit(order, uptimeS), order) switch
        {
            (null, ManualCommand manual) => Manual.Take(manual),
            (null, AlarmCommand alarm) => alarms.Take(alarm),
            (var refusal, _) => (Verdict.Refused, refusal ?? "This edge does not know the command."),
        };
        CommandEcho echo = new(order.CoordinatorEpoch, order.Number, verdict, why);
        (ManualEcho, AlarmEcho) = order is ManualCommand ? (echo, AlarmEcho) : (ManualEcho, echo);
        return (order.Operator, verdict, $"{Describe(order)} {why}".TrimEnd());
    }

    /// <summary>All but the manual command, which also outlives a restart.</summary>
    public void Keep(StateArchive archive)
    {
        Reports.Keep(archive.Part("reports"));
        Plans.Keep(archive.Part("plan"));
        OxygenPlans?.Keep(archive.Part("oxygenPlan"));
        gate.Keep(archive.Part("gate"));
    }

    private static string Describe(OperatorCommand order) =>
        order switch
        {
            ManualCommand { DurationS: 0 } => "Back to automatic control.",
            ManualCommand { Kind: SetPointKind.Outflow } manual => Invariant(
                $"Manual outflow of {manual.Value * 1000:0.#} L/s for {manual.DurationS / 60:0.#} min."
            ),
            ManualCommand manual => Invariant(
                $"Manual opening of {manual.Value * 100:0.#} % for {manual.DurationS / 60:0.#} min."
            ),
            AlarmCommand alarm when Enum.IsDefined(alarm.Alarm) && Enum.IsDefined(alarm.Action) =>
                $"Alarm {Names.Of(alarm.Alarm)}: {Names.Of(alarm.Action)}.",
            _ => "Unknown command.",
        };
}
