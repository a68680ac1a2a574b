using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Actuators;

/// <summary>Moves a valve gently: a dead band against wear, a rate limit, and no bump when the mode changes.</summary>
internal sealed class ValveDrive(ValveSettings settings, double safeOpening) : IActuator
{
    private double command;
    private Mode mode = Mode.Safe;
    private bool isReleased;
    private bool isMoving;
    private bool hasDriven;
    private double transferLeftS;
    private double offTargetS;

    /// <summary>True once the valve has been off its command for longer than two full strokes.</summary>
    public bool IsStuck => offTargetS > (2 * settings.StrokeS) + 30;

    public double Observe(Situation seen)
    {
        if (!seen.ValvePosition.TryGet(out double position))
        {
            offTargetS = 0;
            return command;
        }

        offTargetS =
            !isReleased && Math.Abs(position - command) > settings.PositionTolerance ? offTargetS + seen.StepS : 0;
        return Math.Clamp(position, 0, 1);
    }

    public Decision Drive(in Demand demand, in Allowed allowed, Situation seen)
    {
        (double target, Reason reason) = allowed.Restrict(demand.Opening, demand.Reason);
        if (demand.Mode != mode)
        {
            // A person's command and the safe state should not be kept waiting.
            transferLeftS = hasDriven && demand.Mode is (Mode.Autonomous or Mode.Coordinated) ? settings.TransferS : 0;
            (mode, isMoving) = (demand.Mode, true);
        }

        double next = seen.StepS < transferLeftS ? command + ((target - command) * seen.StepS / transferLeftS) : target;
        transferLeftS = Math.Max(transferLeftS - seen.StepS, 0);
        if (isMoving || Math.Abs(target - command) > settings.DeadBand || target is 0 or 1 || mode == Mode.Manual)
        {
            double reach = hasDriven ? seen.StepS / settings.StrokeS : 1;
            command = Math.Clamp(next, command - reach, command + reach);
            isMoving = command != target;
        }

        (command, reason) = allowed.Restrict(command, reason);
        (isReleased, hasDriven) = (false, true);
        return new Decision(demand.Mode, command, reason);
    }

    public void Release(Situation seen) =>
        (command, mode, isReleased, hasDriven) = (seen.Opening, Mode.Manual, true, true);

    public double MakeSafe()
    {
        (mode, isReleased) = (Mode.Safe, false);
        return command = safeOpening;
    }

    public double? CommandFor(OutputPoint point) => point.Kind == Output.Valve && !isReleased ? command : null;

    public void Keep(StateArchive archive)
    {
        archive.Keep("command", ref command);
        archive.KeepChoice("mode", ref mode);
        archive.Keep("isReleased", ref isReleased);
        archive.Keep("isMoving", ref isMoving);
        archive.Keep("hasDriven", ref hasDriven);
        archive.Keep("transferLeftS", ref transferLeftS);
        archive.Keep("offTargetS", ref offTargetS);
    }
}
