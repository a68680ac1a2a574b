using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Actuators;

/// <summary>Moves a valve gently: a dead band against wear, a rate limit, and no bump when the mode changes.</summary>
internal sealed class ValveDrive(ValveSettings settings, double safeOpening, OutletSituation own) : IActuator
{
    private double command;
    private Mode mode = Mode.Safe;
    private bool isReleased;
    private bool isMoving;
    private bool hasDriven;
    private double transferLeftS;
    private double offTargetS;
    private double latestTarget;

    public bool KnowsOpening => own.ValvePosition.IsGood;

    public double ExpectedOpening => IsStuck ? own.Opening : latestTarget;

    public double UncommandedOpening => IsStuck ? own.Opening : 0;

    /// <summary>True once the valve has been off its command for longer than two full strokes.</summary>
    private bool IsStuck => offTargetS > (2 * settings.StrokeS) + 30;

    public double Observe(Situation seen)
    {
        if (!own.ValvePosition.TryGet(out double position))
        {
            offTargetS = 0;
            return command;
        }

        offTargetS =
            !isReleased && Math.Abs(position - command) > settings.PositionTolerance ? offTargetS + seen.StepS : 0;
        return Math.Clamp(position, 0, 1);
    }

    public double Drive(in Demand demand, in Allowed allowed, Situation seen, ref Reason reason)
    {
        double target = allowed.Restrict(demand.Opening, ref reason);
        latestTarget = target;
        if (demand.Mode != mode)
        {
            // A person's command and the safe state should not be kept waiting.
            transferLeftS = hasDriven && demand.Mode is (Mode.Autonomous or Mode.Coordinated) ? settings.TransferS : 0;
            mode = demand.Mode;
            isMoving = true;
        }

        double next = seen.StepS < transferLeftS ? command + ((target - command) * seen.StepS / transferLeftS) : target;
        transferLeftS = Math.Max(transferLeftS - seen.StepS, 0);
        if (isMoving || Math.Abs(target - command) > settings.DeadBand || target is 0 or 1 || mode == Mode.Manual)
        {
            double reach = hasDriven ? seen.StepS / settings.StrokeS : 1;
            command = Math.Clamp(next, command - reach, command + reach);
            isMoving = command != target;
        }

        command = allowed.Restrict(command, ref reason);
        isReleased = false;
        hasDriven = true;
        return command;
    }

    public void FindAlarms(AlarmPanel alarms) => alarms.Set(AlarmKind.ValveStuck, IsStuck);

    public void Release()
    {
        command = own.Opening;
        mode = Mode.Manual;
        isReleased = true;
        hasDriven = true;
    }

    // So that the valve moves to what the new settings want along its ramp.
    public void TakeOver(bool wasShadow) => Release();

    public double MakeSafe()
    {
        mode = Mode.Safe;
        isReleased = false;
        return command = safeOpening;
    }

    public double? CommandFor(in OutputPoint point) => point.Kind == Output.Valve && !isReleased ? command : null;

    public void KeepTransient(StateArchive archive)
    {
        archive = archive.Part("valve");
        archive.Keep("command", ref command);
        archive.KeepChoice("mode", ref mode);
        archive.Keep("isReleased", ref isReleased);
        archive.Keep("isMoving", ref isMoving);
        archive.Keep("hasDriven", ref hasDriven);
        archive.Keep("transferLeftS", ref transferLeftS);
        archive.Keep("offTargetS", ref offTargetS);
    }
}
