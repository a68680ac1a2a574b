using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Actuators;

/// <summary>
/// Drives a gate through an open and a close relay. Without a position sensor, the position is reckoned from the
/// running time, and set right at each end.
/// </summary>
internal sealed class PenstockRelays(ValveSettings settings, OutletSituation own)
{
    // Toward an end, the motor runs on for this share of a stroke, unless a limit switch ends it.
    private const double Overrun = 0.25;

    // An outage this long spoils the reckoning, if the motor was to run in it or shortly before it was noticed.
    private const double OutageMinS = 10;
    private const double UnnoticedS = 60;

    // In one this long, whatever is behind the heartbeat may have moved the gate.
    private const double LongOutageS = 60;

    private double position;
    private bool isPositionKnown;
    private double runS;

    // 1 opens, -1 closes.
    private int direction;
    private int missedEnd;
    private int lastEnd;
    private int stuckEnd;
    private double leavingS;
    private double outageS;
    private double restedS;

    public bool IsOpening => direction > 0;

    public bool IsClosing => direction < 0;

    /// <summary>Null until an end has been reached.</summary>
    public double? Position => isPositionKnown ? position : null;

    /// <summary>
    /// True after a run toward an end whose limit switch has not answered, and while one does not let go.
    /// </summary>
    public bool HasMissedLimit => missedEnd != 0 || stuckEnd != 0 || (own.OpenLimit.IsOn && own.ClosedLimit.IsOn);

    // Two switches that are both made tell nothing.
    private int End => (own.OpenLimit.IsOn && stuckEnd != 1 ? 1 : 0) - (own.ClosedLimit.IsOn && stuckEnd != -1 ? 1 : 0);

    public void Observe(Situation seen)
    {
        double stepS = seen.StepS;
        double moved = position + (direction * stepS / settings.StrokeS);
        bool isAtEnd = direction != 0 && (!isPositionKnown || moved is <= 0 or >= 1);
        runS = isAtEnd ? runS + stepS : runS;
        position = Math.Clamp(moved, 0, 1);
        WatchOutage(seen);
        WatchSwitches(stepS);
        missedEnd = End == missedEnd ? 0 : missedEnd;

        if (own.ValvePosition.TryGet(out double measured))
        {
            Locate(Math.Clamp(measured, 0, 1));
        }
        else if (End != 0 && (End != lastEnd || End == direction || !isPositionKnown))
        {
            Locate(PositionOf(End));
        }
        else if (!isPositionKnown && runS >= (1 + Overrun) * settings.StrokeS)
        {
            Locate(PositionOf(direction));
            NoteMissed(direction);
        }

        lastEnd = End;
    }

    /// <param name="isOpenSafer">The search for an end then opens the gate, rather than shutting it.</param>
    public void Drive(double command, bool isOpenSafer, double stepS)
    {
        int wanted = Wanted(command, isOpenSafer, stepS);

        // A motor is not reversed while it turns.
        int next = wanted == -direction ? 0 : wanted;
        runS = next != 0 && next != direction ? 0 : runS;
        direction = next;
    }

    /// <summary>Drops both relays. Someone may then move the gate.</summary>
    public void Release()
    {
        direction = 0;
        isPositionKnown = false;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("position", ref position);
        archive.Keep("isPositionKnown", ref isPositionKnown);
        archive.Keep("runS", ref runS);
        archive.Keep("direction", ref direction);
        archive.Keep("missedEnd", ref missedEnd);
        archive.Keep("lastEnd", ref lastEnd);
        archive.Keep("stuckEnd", ref stuckEnd);
        archive.Keep("leavingS", ref leavingS);
        archive.Keep("outageS", ref outageS);
        archive.Keep("restedS", ref restedS);
    }

    private static double PositionOf(int end) => end > 0 ? 1 : 0;

    // A PLC that is halted or out of reach ignores the relays, so the search for an end begins again when it is back.
    // Without limit switches, the level is the only sign of its life.
    private void WatchOutage(Situation seen)
    {
        bool hasSwitches = own.OpenLimit.Quality != Quality.Missing || own.ClosedLimit.Quality != Quality.Missing;
        bool isStale = hasSwitches
            ? own.OpenLimit.Quality == Quality.Stale || own.ClosedLimit.Quality == Quality.Stale
            : seen.LevelM.Quality == Quality.Stale;
        restedS = direction == 0 ? restedS + seen.StepS : 0;
        if (isStale || seen.IsWriteFailing)
        {
            // Inputs are stale only after a while.
            outageS = Math.Max(outageS + seen.StepS, isStale ? OutageMinS : 0);
            return;
        }

        if (outageS >= LongOutageS || (outageS >= OutageMinS && restedS < outageS + UnnoticedS))
        {
            // A search that is under way loses only the outage's time, or recurring outages would never let it end.
            runS = isPositionKnown || outageS >= LongOutageS ? 0 : Math.Max(runS - outageS, 0);
            isPositionKnown = false;
        }

        outageS = 0;
    }

    // A gate takes a moment to leave its switch. If it takes longer, the gate or the switch is stuck.
    private void WatchSwitches(double stepS)
    {
        stuckEnd = (stuckEnd > 0 ? own.OpenLimit : own.ClosedLimit).IsOn ? stuckEnd : 0;
        leavingS = End == 0 || End != lastEnd ? 0 : leavingS + (End == -direction ? stepS : 0);
        bool areBothMade = own.OpenLimit.IsOn && own.ClosedLimit.IsOn;
        if (stuckEnd == 0 && lastEnd != 0 && (areBothMade || leavingS > Overrun * settings.StrokeS))
        {
            stuckEnd = lastEnd;
            isPositionKnown = false;
            runS = 0;
        }
    }

    private void NoteMissed(int end) => missedEnd = (end > 0 ? own.OpenLimit : own.ClosedLimit).IsOff ? end : missedEnd;

    private void Locate(double known)
    {
        position = known;
        isPositionKnown = true;
    }

    private int Wanted(double command, bool isOpenSafer, double stepS)
    {
        if (!isPositionKnown)
        {
            // A search keeps its direction once it has begun.
            return direction != 0 && runS > 0 ? direction
                : isOpenSafer ? 1
                : -1;
        }

        int toward = Math.Sign(command - position);
        int end = command >= 1 ? 1 : -1;
        if (command is <= 0 or >= 1 && direction == end && toward == 0 && End != end && !own.ValvePosition.IsGood)
        {
            if (runS < Overrun * settings.StrokeS)
                return end;
            NoteMissed(end);
        }

        // A run lasts whole cycles. It starts for a step that is worth a start, and goes on while it gets nearer.
        double perCycle = stepS / settings.StrokeS;
        double worth = toward == direction ? perCycle / 2 : Math.Max(perCycle, settings.PositionTolerance / 2);
        bool isToEnd = command is <= 0 or >= 1 && !own.ValvePosition.IsGood;
        return End != toward && (Math.Abs(command - position) > worth || isToEnd) ? toward : 0;
    }
}
