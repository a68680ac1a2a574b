using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Permits;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Actuators;

/// <summary>
/// Moves a valve gently: a dead band and a limit on starts against wear, a rate limit, and no bump when the mode
/// changes.
/// </summary>
internal sealed class ValveDrive(ValveSettings settings, double safeOpening, OutletSituation own) : IActuator
{
    // Starts that could not wait are made up for over at most this many intervals.
    private const double StartsOwedMax = 10;

    private readonly double startIntervalS = settings.StartsPerHourMax > 0 ? 3600.0 / settings.StartsPerHourMax : 0;
    private readonly BlockageFlush flush = new(settings);
    private readonly PenstockRelays? relays = settings.IsOnRelays ? new PenstockRelays(settings, own) : null;
    private double command;
    private Mode mode = Mode.Safe;
    private bool isReleased;
    private bool isMoving;
    private bool hasDriven;
    private bool isRaised;
    private double transferLeftS;
    private double offTargetS;
    private double latestTarget;
    private double startWaitS;
    private int heading;

    public bool KnowsOpening => own.ValvePosition.IsGood;

    public double ExpectedOpening => IsStuck ? own.Opening : latestTarget;

    public double UncommandedOpening => IsStuck ? own.Opening : 0;

    /// <summary>True once the valve has been off its command for longer than two full strokes.</summary>
    private bool IsStuck => offTargetS > (2 * settings.StrokeS) + 30;

    public double Observe(Situation seen)
    {
        relays?.Observe(seen);
        if ((own.ValvePosition.OrNull() ?? relays?.Position) is not { } position)
        {
            offTargetS = 0;
            return command;
        }

        // Relays move a gate by whole cycles. One that stays on its limit switch has not moved at all.
        double tolerance = settings.PositionTolerance + (relays is null ? 0 : seen.StepS / settings.StrokeS);
        bool isOff = Math.Abs(position - command) > tolerance;
        bool isHeldAtEnd = relays is not null && (command > tolerance && own.ClosedLimit.IsOn && !own.OpenLimit.IsOn);
        isHeldAtEnd |= relays is not null && (command < 1 - tolerance && own.OpenLimit.IsOn && !own.ClosedLimit.IsOn);
        offTargetS = !isReleased && (isOff || isHeldAtEnd) ? offTargetS + seen.StepS : 0;
        return Math.Clamp(position, 0, 1);
    }

    public double Drive(in Demand demand, in Allowed allowed, Situation seen, ref Reason reason)
    {
        bool isAutomatic = demand.Mode is Mode.Autonomous or Mode.Coordinated;
        bool isFlushing = flush.Update(own.IsBlocked, isAutomatic, seen.StepS);
        double wanted = WithPermit(demand, ref reason);
        if (isFlushing)
            reason = new Reason(ReasonCode.Flushing);
        double target = latestTarget = allowed.Restrict(isFlushing ? 1 : wanted, ref reason);
        if (demand.Mode != mode)
        {
            // A person's command and the safe state should not be kept waiting.
            transferLeftS = hasDriven && isAutomatic ? settings.TransferS : 0;
            mode = demand.Mode;
            isMoving = true;
        }

        // A valve that is short of the permit waits for no dead band, ramp or rest.
        bool isShort = command < PermitFloor.NearEnough * Math.Min(demand.Permitted.Opening, target);
        if (isShort)
        {
            transferLeftS = 0;
            isMoving = true;
        }

        double before = command;
        startWaitS = Math.Max(startWaitS - seen.StepS, 0);
        MoveToward(target, mayWait: isAutomatic && !isFlushing && !isShort && hasDriven, seen.StepS);
        command = allowed.Restrict(command, ref reason);
        CountStart(Math.Sign(command - before));

        isReleased = false;
        hasDriven = true;
        bool isOpenSafer =
            allowed.Max.Opening >= 1 && (allowed.Min.Opening > 0 || seen.WasLastHigh || seen.HighFloat.IsOn);
        relays?.Drive(command, isOpenSafer, seen.StepS);
        return command;
    }

    public void FindAlarms(AlarmPanel alarms, Situation seen) =>
        alarms.Set(AlarmKind.ValveStuck, IsStuck || relays?.HasMissedLimit == true);

    public void Release()
    {
        Hold();
        relays?.Release();
    }

    // So that the valve moves to what the new settings want along its ramp.
    public void TakeOver(bool wasShadow)
    {
        Hold();
        if (wasShadow)
            relays?.Release();
    }

    public double MakeSafe()
    {
        mode = Mode.Safe;
        isReleased = false;
        relays?.Release();
        return command = safeOpening;
    }

    public double? CommandFor(in OutputPoint point) =>
        point.Kind switch
        {
            Output.Valve when !isReleased => command,
            Output.ValveOpen => relays?.IsOpening == true ? 1 : 0,
            Output.ValveClose => relays?.IsClosing == true ? 1 : 0,
            _ => null,
        };

    public bool Doubts(in OutputPoint point) => offTargetS > 0;

    public void KeepTransient(StateArchive archive)
    {
        archive = archive.Part("valve");
        archive.Keep("command", ref command);
        archive.KeepChoice("mode", ref mode);
        archive.Keep("isReleased", ref isReleased);
        archive.Keep("isMoving", ref isMoving);
        archive.Keep("hasDriven", ref hasDriven);
        archive.KeepIfSet("isRaised", ref isRaised);
        archive.Keep("transferLeftS", ref transferLeftS);
        archive.Keep("offTargetS", ref offTargetS);
        archive.Keep("startWaitS", ref startWaitS);
        archive.Keep("heading", ref heading);
        flush.Keep(archive.Part("flush"));
        relays?.Keep(archive.Part("relays"));
    }

    private double WithPermit(in Demand demand, ref Reason reason)
    {
        // A set point that only just keeps the permit is not enough for a valve that has come to rest below it.
        double enough = PermitFloor.NearEnough * demand.Permitted.Opening;
        bool restsShort = hasDriven && !isMoving && command < enough;
        isRaised = demand.Opening < (isRaised || restsShort ? demand.Permitted.Opening : enough);
        if (!isRaised)
            return demand.Opening;
        reason = demand.Permitted.Reason;
        return demand.Permitted.Opening;
    }

    private void Hold()
    {
        command = own.Opening;
        mode = Mode.Manual;
        isReleased = true;
        hasDriven = true;
    }

    private void MoveToward(double target, bool mayWait, double stepS)
    {
        double next = stepS < transferLeftS ? command + ((target - command) * stepS / transferLeftS) : target;
        transferLeftS = Math.Max(transferLeftS - stepS, 0);

        // Cycles do not fall on exact seconds, and must not make a rest last one cycle longer.
        bool mustRest = mayWait && startWaitS > 1e-3 && Math.Sign(next - command) != heading;
        bool isWorthIt = isMoving || Math.Abs(target - command) > settings.DeadBand || target is 0 or 1;
        if (mustRest || !(isWorthIt || mode == Mode.Manual))
            return;
        double reach = hasDriven ? stepS / settings.StrokeS : 1;
        command = Math.Clamp(next, command - reach, command + reach);
        isMoving = command != target;
    }

    // A motor starts when it sets off from rest or turns round. A start for an interlock or a person cannot wait, and
    // so puts off the next one that can.
    private void CountStart(int moved)
    {
        if (moved != 0 && moved != heading)
            startWaitS = Math.Min(startWaitS + startIntervalS, StartsOwedMax * startIntervalS);
        heading = moved;
    }
}
