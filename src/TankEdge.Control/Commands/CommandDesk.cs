using TankEdge.Control.Alarms;
using TankEdge.Control.Outlets;
using TankEdge.Control.State;
using TankEdge.Core;
using TankEdge.Core.Messages;
using static System.FormattableString;

namespace TankEdge.Control.Commands;

/// <summary>
/// Takes all that comes from the coordinator, hands it to the outlets that it is for, and remembers the answers. A
/// command for the whole tank goes to every outlet, so the latest command for an outlet holds, whatever its address.
/// </summary>
internal sealed class CommandDesk(
    ControlSettings settings,
    OutletControl[] outlets,
    SiteAlarms alarms,
    ReportLog reports
)
{
    private const string NoSuchOutlet = "This tank has no such outlet.";

    private readonly OperatorGate gate = new(reports);
    private CommandEcho? strayPlanEcho;
    private CommandEcho? manualEcho;
    private CommandEcho? coordinatorsEcho;
    private OutletControl[] planned = [];
    private OutletControl[] overruled = [];

    /// <summary>Null at a site without aeration, where the outlets refuse such a plan.</summary>
    public PlanHolder? OxygenPlans { get; } =
        settings.Aeration is null ? null : new PlanHolder(reports, settings.LeaseMaxS, isForOxygen: true);

    /// <summary>The answer to the latest plan: that of the first outlet which does not simply follow it.</summary>
    public CommandEcho? PlanEcho => strayPlanEcho ?? Worst(planned, static outlet => outlet.PlanEcho);

    /// <summary>The answer to the latest manual command, likewise.</summary>
    public CommandEcho? ManualEcho => Worst(overruled, static outlet => outlet.ManualEcho) ?? manualEcho;

    public CommandEcho? AlarmEcho { get; private set; }

    /// <summary>For an operator's command that is not a repeat, returns the verdict and a line to record.</summary>
    public (string Operator, Verdict Verdict, string Text)? Receive(EdgeCommand command, double uptimeS)
    {
        if (command is Plan plan)
            Receive(plan, uptimeS);
        if (command is not OperatorCommand order)
            return null;
        if (gate.IsRepeat(order))
        {
            AnswerAgain(order);
            return null;
        }

        if (order is ManualCommand)
            overruled = [];
        (Verdict verdict, string why) = (gate.Admit(order, uptimeS), order) switch
        {
            (null, ManualCommand manual) => Take(manual),
            (null, AlarmCommand alarm) => alarms.Take(alarm),
            (var refusal, _) => (Verdict.Refused, refusal ?? "This edge does not know the command."),
        };
        CommandEcho echo = new(order.CoordinatorEpoch, order.Number, verdict, why);
        if (order.CoordinatorEpoch != OperatorCommand.LocalEpoch)
            coordinatorsEcho = echo;
        if (order is ManualCommand)
            manualEcho = echo;
        else
            AlarmEcho = echo;
        return (order.Operator, verdict, $"{Describe(order)} {why}".TrimEnd());
    }

    public void Keep(StateArchive archive)
    {
        reports.Keep(archive.Part("reports"));
        OxygenPlans?.Keep(archive.Part("oxygenPlan"));
        gate.Keep(archive.Part("gate"));
    }

    private static CommandEcho? Worst(OutletControl[] addressed, Func<OutletControl, CommandEcho?> echoOf)
    {
        CommandEcho? worst = null;
        foreach (OutletControl outlet in addressed)
        {
            if (echoOf(outlet) is { } echo && !(echo.Verdict <= worst?.Verdict))
                worst = echo;
        }

        return worst;
    }

    private static string Describe(OperatorCommand order) =>
        order switch
        {
            ManualCommand { OutletId: { } outlet } manual => $"{outlet}: {Describe(manual with { OutletId = null })}",
            ManualCommand { DurationS: 0 } => "Back to automatic control.",
            ManualCommand { Kind: SetPointKind.Outflow } manual => Invariant(
                $"Manual outflow of {manual.Value * 1000:0.#} L/s for {manual.DurationS / 60:0.#} min."
            ),
            ManualCommand manual => Invariant(
                $"Manual opening of {manual.Value * 100:0.#} % for {manual.DurationS / 60:0.#} min."
            ),
            AlarmCommand alarm when Enum.IsDefined(alarm.Alarm) && Enum.IsDefined(alarm.Action) =>
                $"Alarm {AlarmCatalogue.NameOf(alarm.Alarm, alarm.Subject)}: {Names.Of(alarm.Action)}.",
            _ => "Unknown command.",
        };

    // The coordinator repeats a command until it sees the answer, whose place that to a SCADA may have taken.
    private void AnswerAgain(OperatorCommand order)
    {
        CommandEcho? shown = order is ManualCommand ? ManualEcho : AlarmEcho;
        if (shown?.CoordinatorEpoch != OperatorCommand.LocalEpoch || coordinatorsEcho?.Number != order.Number)
            return;
        if (order is ManualCommand)
        {
            overruled = [];
            manualEcho = coordinatorsEcho;
        }
        else
        {
            AlarmEcho = coordinatorsEcho;
        }
    }

    private OutletControl[] Addressed(string? outletId) =>
        outletId is null ? outlets : Array.FindAll(outlets, outlet => outlet.Outlet.Owner?.Name == outletId);

    private void Receive(Plan plan, double uptimeS)
    {
        if (plan.Kind == SetPointKind.Oxygen && OxygenPlans is not null)
        {
            OxygenPlans.Receive(plan, uptimeS);
            return;
        }

        OutletControl[] addressed = Addressed(plan.OutletId);
        if (addressed.Length == 0)
            strayPlanEcho = new CommandEcho(plan.CoordinatorEpoch, plan.Number, Verdict.Refused, NoSuchOutlet);
        foreach (OutletControl outlet in addressed)
        {
            if (!outlet.Plans.Receive(plan, uptimeS))
                continue;
            planned = addressed;
            strayPlanEcho = null;
        }
    }

    private (Verdict Verdict, string Why) Take(ManualCommand command)
    {
        OutletControl[] addressed = Addressed(command.OutletId);
        (Verdict Verdict, string Why) answer = (
            Verdict.Refused,
            addressed.Length == 0 ? NoSuchOutlet : "The outlet is fixed."
        );
        addressed = Array.FindAll(addressed, outlet => outlet.Outlet is { Owner: null } or { Tank.Controlled: true });
        foreach (OutletControl outlet in addressed)
            answer = outlet.Manual.Take(command);
        overruled = addressed;
        return answer;
    }
}
