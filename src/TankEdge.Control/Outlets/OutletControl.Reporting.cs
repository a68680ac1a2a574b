using TankEdge.Control.Decisions;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Outlets;

// What an outlet tells the coordinator and the predictor. Nothing here changes a decision.
internal sealed partial class OutletControl
{
    public const string InShadow = "Shadow mode: nothing is written.";

    /// <summary>True if the valve does not move, or the outlet is blocked.</summary>
    public bool IsStuck => alarms.IsAbnormal(AlarmKind.ValveStuck) || alarms.IsAbnormal(AlarmKind.OutletBlocked);

    public CommandEcho? PlanEcho => AsFollowed(Plans.Echo, Mode.Coordinated);

    public CommandEcho? ManualEcho => Manual.IsHeld ? AsFollowed(Manual.Echo, Mode.Manual) : Manual.Echo;

    public OutletReport Report(string id)
    {
        bool isAsked = tank.Controlled && setPoint.Reason.Code is not (ReasonCode.Starting or ReasonCode.PanelManual);
        return new OutletReport(id)
        {
            Mode = mode,
            Reason = reason.ToString(),
            SetPointM3s =
                isAsked && setPoint.Kind == SetPointKind.Outflow
                    ? Reading.Of(setPoint.Reason.ShareM3s ?? setPoint.Value)
                    : default,
            SetPointOpening = isAsked && setPoint.Kind == SetPointKind.Opening ? Reading.Of(setPoint.Value) : default,
            Opening = Reading.Of(opening),
            OutflowM3s = own.OutflowM3s,
            PlanEcho = PlanEcho,
            ManualEcho = ManualEcho,
        };
    }

    /// <summary>What it will be asked for so many seconds from now, if control goes on as it is.</summary>
    /// <param name="takenM3s">As for <see cref="Drive"/>, at that time.</param>
    public SetPoint SetPointAfter(double seconds, double takenM3s)
    {
        bool isFollowed =
            IsDriving
            && reason is { IsInterlock: false, Code: not ReasonCode.PanelManual }
            && !alarms.IsAbnormal(AlarmKind.ValveStuck);
        if (!isFollowed)
        {
            return tank.Outlet.Kind == OutletKind.Orifice
                ? SetPoint.Opening(own.Opening, default)
                : SetPoint.Outflow(own.OutflowM3s.OrNull() ?? 0, default);
        }

        if (mode != Mode.Coordinated)
            return setPoint;
        SetPoint planned = Plans.SetPointAt(seen.UptimeS + seconds);
        return IsShared(planned) ? ShareOf(planned, takenM3s) : planned;
    }

    private CommandEcho? AsFollowed(CommandEcho? echo, Mode followedIn) =>
        echo?.Verdict == Verdict.Accepted && (mode != followedIn || reason.IsInterlock || isShadow)
            ? echo with
            {
                Verdict = Verdict.Limited,
                Why = isShadow ? InShadow : reason.ToString(),
            }
            : echo;
}
