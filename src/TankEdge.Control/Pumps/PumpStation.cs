using TankEdge.Control.Actuators;
using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Pumps;

/// <summary>
/// Runs a station's pumps. Flows here are in units of one pump at full speed. A flow that no number of pumps can
/// deliver is met on average, by switching the last pump on and off within its limits.
/// </summary>
/// <param name="isShadow">
/// True if the commands go nowhere, so that a pump which does not answer them has not failed.
/// </param>
internal sealed class PumpStation(PumpSettings settings, bool isShadow, OutletSituation own) : IActuator
{
    private const double Rounding = 1e-6;

    private readonly Pump[] pumps = [.. Enumerable.Range(0, settings.Count).Select(_ => new Pump(settings))];
    private readonly PumpCall call = new(settings);
    private readonly int duty = settings.Stages.Count;
    private double speed = 1;
    private double sinceAnyStartS;
    private double owedUnitS;
    private bool isRoundingUp = true;

    public bool KnowsOpening => true;

    public double ExpectedOpening => Math.Min(((Tally().On * speed) + Tally().ByHand) / duty, 1);

    public double UncommandedOpening => Math.Min((double)Tally().ByHand / duty, 1);

    public bool DisputesLevel => call.IsDisputed;

    public double AvailableShare =>
        Math.Min((double)pumps.Count(pump => pump.IsAvailable || pump.RunsByHand) / duty, 1);

    public PumpTotals PumpTotals
    {
        get
        {
            PumpTotals totals = default;
            foreach (Pump pump in pumps)
            {
                totals = new PumpTotals(
                    totals.Starts + pump.Starts,
                    totals.Switches + (2 * pump.Starts) - (pump.IsOn ? 1 : 0),
                    totals.RunS + pump.RunS
                );
            }

            return totals;
        }
    }

    // Any pump may have been running until now, and the supply may just have returned.
    public void Restart()
    {
        MakeSafe();
        sinceAnyStartS = 0;
        foreach (Pump pump in pumps)
            pump.RestAfterRestart();
    }

    public double Observe(Situation seen)
    {
        sinceAnyStartS += seen.StepS;
        call.Update(seen);
        double units = 0;
        for (int index = 0; index < pumps.Length; index++)
        {
            Pump pump = pumps[index];
            pump.Observe(isShadow ? own.Pumps[index] with { Running = default } : own.Pumps[index], seen.StepS);
            bool turns = own.Pumps[index].Running.IsGood ? own.Pumps[index].Running.IsOn : pump.IsOn || pump.RunsByHand;
            units +=
                !turns ? 0
                : pump.IsOn ? speed
                : 1;
        }

        // After a cut of the pumps' supply all have failed to start, and waiting out the hour would only spill.
        if (!Array.Exists(pumps, static pump => pump.IsAvailable))
            Array.ForEach(pumps, static pump => pump.RetrySoon());
        return Math.Min(units / duty, 1);
    }

    public double Drive(in Demand demand, in Allowed allowed, Situation seen, ref Reason reason)
    {
        double units = duty * allowed.Restrict(CalledFor(demand, seen, ref reason), ref reason);
        (int onCount, int byHand) = Tally();
        double unitsMax = Math.Max((allowed.Max.Opening * duty) - byHand, 0);
        bool mayRun = !call.IsDry && (seen.LevelM.IsGood || call.FloatsCall);
        int countMax = mayRun
            ? Math.Clamp((int)((unitsMax / settings.SpeedMin) + Rounding), 0, Math.Max(duty - byHand, 0))
            : 0;
        units = Math.Max(units - byHand, 0);

        int count = CountFor(units, onCount * speed, seen.StepS);
        if (count == 0 && countMax > 0 && DueForExercise(demand, seen) is { } idle)
        {
            count = 1;
            reason = new Reason(ReasonCode.PumpExercise, idle);
        }
        if (count > countMax || (onCount > countMax && call.IsDry))
        {
            count = Math.Min(count, countMax);
            reason =
                call.IsDry ? new Reason(ReasonCode.DryRun)
                : mayRun ? allowed.Max.Reason
                : reason;
        }

        int wasOn = onCount;
        reason = Switch(ref onCount, count, countMax) ?? reason;
        if (onCount > 0)
        {
            double reach = wasOn == onCount ? seen.StepS / settings.RampS : 1;
            speed = Math.Clamp(units / onCount, speed - reach, speed + reach);
            speed = Math.Clamp(Math.Min(speed, unitsMax / onCount), settings.SpeedMin, 1);
        }

        return onCount * speed / duty;
    }

    public void FindAlarms(AlarmPanel alarms)
    {
        bool runsDry = false;
        for (int index = 0; index < pumps.Length; index++)
        {
            alarms.Set(AlarmKind.Pump1Failed + index, pumps[index].HasFailedToStart || own.Pumps[index].Fault.IsOn);
            runsDry |= call.IsDry && (pumps[index].RunsByHand || own.Pumps[index].Running.IsOn);
        }

        alarms.Set(AlarmKind.DryRun, runsDry);
    }

    public void Release() => MakeSafe();

    public void TakeOver(bool wasShadow)
    {
        if (wasShadow)
            MakeSafe();
    }

    public double MakeSafe()
    {
        foreach (Pump pump in pumps)
            pump.Stop();
        return 0;
    }

    public double? CommandFor(in OutputPoint point) =>
        point.Kind switch
        {
            Output.PumpRun => pumps[point.Pump].IsOn ? 1 : 0,
            Output.PumpSpeed => pumps[point.Pump].IsOn ? speed : 0,
            _ => null,
        };

    public void KeepDurable(StateArchive archive)
    {
        archive = archive.Part("pumps");
        for (int index = 0; index < pumps.Length; index++)
            pumps[index].Keep(archive.Part($"pump{index + 1}"));
        call.Keep(archive);
        archive.Keep("speed", ref speed);
        archive.Keep("sinceAnyStartS", ref sinceAnyStartS);
        archive.Keep("owedUnitS", ref owedUnitS);
        archive.Keep("isRoundingUp", ref isRoundingUp);
    }

    private (int On, int ByHand) Tally()
    {
        int on = 0;
        int byHand = 0;
        foreach (Pump pump in pumps)
        {
            on = on + (pump.IsOn ? 1 : 0);
            byHand = byHand + (pump.RunsByHand ? 1 : 0);
        }
        return (on, byHand);
    }

    // The demand as far as the water calls for it.
    private double CalledFor(in Demand demand, Situation seen, ref Reason reason)
    {
        if (demand.Mode == Mode.Safe && !seen.LevelM.IsGood)
        {
            reason = call.FloatsCall ? new Reason(ReasonCode.BackupFloats) : reason;
            return call.FloatsCall ? 1 : 0;
        }

        // A plan chooses the flow once the lowest stage has started; a local strategy waits for each stage.
        int called = demand.Mode == Mode.Coordinated && call.Stages > 0 ? duty : call.Stages;
        if (demand.OverridesStartLevels || seen.HighFloat.IsOn || !(demand.Opening * duty > called + Rounding))
            return demand.Opening;
        reason = new Reason(ReasonCode.BelowStartLevel, settings.Stages[called].StartLevelM);
        return (double)called / duty;
    }

    private int CountFor(double units, double deliveredUnits, double stepS)
    {
        int enough = (int)Math.Ceiling(units - Rounding);
        if (enough == 0 || units / enough >= settings.SpeedMin - Rounding)
        {
            owedUnitS = 0;
            isRoundingUp = true;
            return enough;
        }

        // This band makes a pump that runs half the time start as often as it may, and any other less often.
        double bandUnitS = 3600.0 / settings.StartsPerHourMax / 8;
        double debtMaxUnitS = bandUnitS + settings.RunMinS + settings.RestMinS + stepS;
        owedUnitS = Math.Clamp(owedUnitS + ((units - deliveredUnits) * stepS), -debtMaxUnitS, debtMaxUnitS);
        isRoundingUp = isRoundingUp ? owedUnitS > -bandUnitS : owedUnitS >= bandUnitS;
        return isRoundingUp ? enough : enough - 1;
    }

    private int? DueForExercise(in Demand demand, Situation seen)
    {
        bool isWelcome =
            demand is { Mode: Mode.Autonomous or Mode.Coordinated, Opening: > 0 }
            && settings.ExerciseAfterS > 0
            && seen.LowestLevelM.OrNull() > settings.Stages[0].StopLevelM;
        return
            isWelcome && Tally().On == 0 && NextToStart() is { } next && pumps[next].InStateS >= settings.ExerciseAfterS
            ? next
            : null;
    }

    // Returns a reason if the pumps' own limits keep the station from the count that is wanted.
    private Reason? Switch(ref int onCount, int count, int countMax)
    {
        for (; onCount > count; onCount--)
        {
            int longest = LongestRunning();
            if (onCount <= countMax && pumps[longest].InStateS < settings.RunMinS)
                return new Reason(ReasonCode.PumpMinimumRun, longest);
            pumps[longest].Stop();
        }

        if (onCount == count)
            return null;
        if (NextToStart() is not { } next)
            return new Reason(ReasonCode.NoPumpAvailable);
        double waitS = Math.Max(pumps[next].WaitS, settings.StaggerS - sinceAnyStartS);
        if (waitS > 0)
            return new Reason(ReasonCode.PumpWaiting, waitS);
        pumps[next].Start();
        sinceAnyStartS = 0;
        onCount = onCount + 1;
        return null;
    }

    private int LongestRunning()
    {
        int longest = Array.FindIndex(pumps, static pump => pump.IsOn);
        for (int index = longest + 1; index < pumps.Length; index++)
        {
            if (pumps[index].IsOn && pumps[index].InStateS > pumps[longest].InStateS)
                longest = index;
        }

        return longest;
    }

    // The pump that may start soonest, and of those the one that has rested longest: so the pumps take turns.
    private int? NextToStart()
    {
        int? next = null;
        for (int index = 0; index < pumps.Length; index++)
        {
            Pump pump = pumps[index];
            if (pump.IsOn || !pump.IsAvailable)
                continue;
            if (
                next is not { } best
                || (pump.WaitS, -pump.InStateS).CompareTo((pumps[best].WaitS, -pumps[best].InStateS)) < 0
            )
            {
                next = index;
            }
        }

        return next;
    }
}
