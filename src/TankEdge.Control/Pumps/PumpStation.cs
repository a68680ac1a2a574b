using System.Numerics;
using TankEdge.Control.Actuators;
using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Permits;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Pumps;

/// <summary>
/// Runs a station's pumps. Flows here are in units of the mean duty pump at full speed. A flow that no set of pumps can
/// deliver is met on average, by switching between the nearest two within the pumps' limits.
/// </summary>
internal sealed class PumpStation : IActuator
{
    private const double Rounding = 1e-6;

    private readonly PumpSettings settings;
    private readonly bool isShadow;
    private readonly OutletSituation own;
    private readonly int duty;
    private readonly double unitM3s;
    private readonly Pump[] pumps;
    private readonly PumpCall call;
    private readonly PumpSwitchboard board;
    private readonly Changeover changeover;
    private readonly PumpMix? mix;
    private double speed = 1;
    private double owedUnitS;
    private bool isRoundingUp = true;
    private int? leaving;
    private bool doubtsRunningContacts;

    /// <param name="isShadow">
    /// True if the commands go nowhere, so that a pump which does not answer them has not failed.
    /// </param>
    public PumpStation(PumpSettings settings, double ratedM3s, bool isShadow, OutletSituation own)
    {
        this.settings = settings;
        this.isShadow = isShadow;
        this.own = own;
        duty = settings.Stages.Count;
        unitM3s = ratedM3s / duty;
        pumps = [.. Enumerable.Range(0, settings.Count).Select(pump => new Pump(settings, settings.SizeOf(pump)))];
        call = new PumpCall(settings);
        board = new PumpSwitchboard(settings, pumps);
        changeover = new Changeover(settings, pumps, call, own);
        mix = settings.Sizes.Count > 0 ? new PumpMix(pumps, settings.SpeedMin) : null;
    }

    public bool KnowsOpening => true;

    public double ExpectedOpening => Math.Min(((board.OnSize * speed) + UncommandedUnits) / duty, 1);

    public double UncommandedOpening => Math.Min(UncommandedUnits / duty, 1);

    public bool DisputesLevel => call.IsDisputed;

    public bool IsBlind => call.IsBlind;

    public bool IsShortOfFlow => changeover.IsShort;

    public double AvailableShare =>
        Math.Min(pumps.Sum(static pump => pump.IsAvailable || pump.RunsUncommanded ? pump.Size : 0) / duty, 1);

    public PumpTotals PumpTotals =>
        new(pumps.Sum(static pump => pump.Starts), Switches, pumps.Sum(static pump => pump.RunS));

    private long Switches => pumps.Sum(static pump => (2 * pump.Starts) - (pump.IsOn ? 1 : 0));

    private double UncommandedUnits => pumps.Sum(pump => CountsAsRunning(pump) ? pump.Size : 0);

    // Any pump may have been running until now.
    public void Restart()
    {
        MakeSafe();
        board.Restart();
        foreach (Pump pump in pumps)
            pump.RestAfterRestart();
    }

    public double Observe(Situation seen)
    {
        board.Advance(seen.StepS);
        call.Update(seen);
        bool hasSupply = HasSupply(seen);
        double units = 0;
        double smallest = 0;
        for (int index = 0; index < pumps.Length; index++)
        {
            Pump pump = pumps[index];
            Reading running = own.Pumps[index].Running;
            PumpContacts contacts = isShadow ? own.Pumps[index] with { Running = default } : own.Pumps[index];
            pump.Observe(contacts, hasSupply, seen.StepS);
            if (!(running.IsGood ? running.IsOn : pump.IsOn || pump.RunsUncommanded))
                continue;
            double delivers = pump.Size * (pump.IsOn ? speed : 1);
            units += delivers;
            smallest = smallest > 0 ? Math.Min(smallest, delivers) : delivers;
        }

        leaving = isShadow
            ? null
            : changeover.Update(seen, Switches, units * unitM3s, smallest * unitM3s, duty * unitM3s);
        // A running contact may stick while its motor stands. At high water it then keeps no other pump from starting.
        bool isHigh = seen.WasLastHigh || seen.HighFloat.IsOn;
        doubtsRunningContacts =
            Array.Exists(pumps, static pump => pump.HasFailedToStop)
            && (
                doubtsRunningContacts
                    ? isHigh || call.Stages > 0
                    : changeover.IsFlowLacking || (isHigh && !changeover.IsFlowProven)
            );
        return Math.Min(units / duty, 1);
    }

    public double Drive(in Demand demand, in Allowed allowed, Situation seen, ref Reason reason)
    {
        double wanted = CalledFor(demand, seen, ref reason);
        if (demand.Permitted.Opening > 0 && PermittedOpening(demand.Permitted, seen) is var least && least > wanted)
        {
            wanted = least;
            reason = demand.Permitted.Reason;
        }

        double units = duty * allowed.Restrict(wanted, ref reason);
        double uncommandedUnits = UncommandedUnits;
        units = Math.Max(units - uncommandedUnits, 0);
        // A standby may be larger than the pump that it replaces.
        double allowedUnits =
            mix is not null && allowed.Max.Opening >= 1
                ? Math.Max(duty, (allowed.MostM3s ?? double.PositiveInfinity) / unitM3s)
                : allowed.Max.Opening * duty;
        double unitsMax = Math.Max(allowedUnits - uncommandedUnits, 0);
        bool mayRun = call.MayRun(seen, byOperator: demand.Mode == Mode.Manual);
        int uncommanded = pumps.Count(CountsAsRunning);
        int placesLeft = Math.Max(duty - uncommanded, 0);
        int suppliedMax = Math.Clamp(SuppliedCountMax(seen) - uncommanded, 0, placesLeft);
        int countMax = mayRun ? suppliedMax : 0;
        if (mix is null)
            countMax = Math.Min(countMax, (int)((unitsMax / settings.SpeedMin) + Rounding));

        (int count, int preferred) = Choose(units, unitsMax, suppliedMax, seen.StepS);
        if (suppliedMax < placesLeft && count == suppliedMax && mix?.SizeOf(preferred) < units - Rounding)
            reason = new Reason(ReasonCode.SupplyLimit, SuppliedCountMax(seen));
        if (count == 0 && countMax > 0 && DueForExercise(demand, seen) is { } idle)
        {
            count = 1;
            preferred = 1 << idle;
            reason = new Reason(ReasonCode.PumpExercise, idle);
        }

        int wasOn = board.OnCount;
        if (count > countMax || (wasOn > countMax && call.IsDry))
        {
            reason =
                call.IsDry ? new Reason(ReasonCode.DryRun)
                : !mayRun ? reason
                : countMax == suppliedMax && suppliedMax < placesLeft
                    ? new Reason(ReasonCode.SupplyLimit, SuppliedCountMax(seen))
                : allowed.Max.Reason;
            count = Math.Min(count, countMax);
        }

        // A dip of the supply makes every running pump fail, and waiting out the hour would only spill. Flow that
        // lacks earns one early try only, since a sound pump may have to stop for it.
        double trustedUnits = pumps.Sum(static pump => pump is { IsAvailable: true, IsAvoided: false } ? pump.Size : 0);
        if (trustedUnits < units - Rounding || changeover.AwaitsFirstTurn)
            Array.ForEach(pumps, static pump => pump.RetrySoon());

        reason = board.Switch(new PumpChoice(count, preferred, countMax, unitsMax / settings.SpeedMin)) ?? reason;
        if (board.Replaced is { } replaced && replaced == leaving)
            changeover.NoteReplaced();
        SetSpeed(units, unitsMax, reach: wasOn == board.OnCount ? seen.StepS / settings.RampS : 1);
        return Math.Min(board.OnSize * speed / duty, 1);
    }

    public void FindAlarms(AlarmPanel alarms, Situation seen)
    {
        bool runsDry = false;
        bool failsToStop = false;
        for (int index = 0; index < pumps.Length; index++)
        {
            Pump pump = pumps[index];
            alarms.Set(
                AlarmKind.Pump1Failed + index,
                pump.HasFailedToStart || pump.IsRagged || own.Pumps[index].Fault.IsOn
            );
            runsDry |= call.IsDry && (pump.RunsUncommanded || own.Pumps[index].Running.IsOn);
            failsToStop |= pump.HasFailedToStop;
        }

        alarms.Set(AlarmKind.DryRun, runsDry);

        // The panel, or the floats behind the watchdog relay, may rightly run a pump.
        alarms.Set(AlarmKind.PumpNotStopping, failsToStop && !seen.IsPanelOnManual && !call.IsBlind);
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
        {
            pump.Stop();
            pump.Reset.Cancel();
        }

        return 0;
    }

    public double? CommandFor(in OutputPoint point) =>
        point.Kind switch
        {
            Output.PumpRun => pumps[point.Pump].IsOn ? 1 : 0,
            Output.PumpSpeed => pumps[point.Pump].IsOn ? speed : 0,
            Output.PumpReset => pumps[point.Pump].Reset.IsResetting ? 1 : 0,
            _ => null,
        };

    public bool Doubts(in OutputPoint point) => pumps[point.Pump].Disagrees;

    public void KeepDurable(StateArchive archive)
    {
        archive = archive.Part("pumps");
        for (int index = 0; index < pumps.Length; index++)
            pumps[index].Keep(archive.Part($"pump{index + 1}"));
        call.Keep(archive);
        board.Keep(archive);
        changeover.Keep(archive.Part("changeover"));
        archive.Keep("doubtsRunningContacts", ref doubtsRunningContacts);
        archive.Keep("speed", ref speed);
        archive.Keep("owedUnitS", ref owedUnitS);
        archive.Keep("isRoundingUp", ref isRoundingUp);
    }

    private bool CountsAsRunning(Pump pump) => pump.RunsUncommanded && !(pump.HasFailedToStop && doubtsRunningContacts);

    // A pump that turns shows that there is power, whatever the contacts say.
    private bool HasSupply(Situation seen) =>
        !seen.MainsFailure.IsOn
        || seen.GeneratorRunning.IsOn
        || Array.Exists(own.Pumps, static pump => pump.Running.IsOn);

    // Without a supply one pump stays switched on: the contact may be wrong, and no two start together on its return.
    private int SuppliedCountMax(Situation seen) =>
        !HasSupply(seen) ? 1
        : seen.MainsFailure.IsOn || seen.GeneratorRunning.IsOn ? settings.CountOnGenerator ?? duty
        : duty;

    // The demand as far as the water calls for it.
    private double CalledFor(in Demand demand, Situation seen, ref Reason reason)
    {
        if (demand.Mode == Mode.Safe && !seen.LevelM.IsGood)
        {
            if (call.FloatsCall || call.MemoryCalls)
                reason = new Reason(call.FloatsCall ? ReasonCode.BackupFloats : ReasonCode.LastKnownHigh);
            return call.FloatsCall || call.MemoryCalls ? 1 : 0;
        }

        // A plan chooses the flow once the lowest stage has started; a local strategy waits for each stage.
        int called = demand.Mode == Mode.Coordinated && call.Stages > 0 ? duty : call.Stages;
        double calledUnits = mix?.SizeOf((1 << called) - 1) ?? called;
        if (demand.OverridesStartLevels || seen.HighFloat.IsOn || !(demand.Opening * duty > calledUnits + Rounding))
            return demand.Opening;
        reason = new Reason(ReasonCode.BelowStartLevel, settings.Stages[called].StartLevelM);
        return calledUnits / duty;
    }

    // The permit's demand as far as there is water. During a spill a mean flow is not enough, so it takes whole pumps.
    private double PermittedOpening(in OpeningLimit permitted, Situation seen)
    {
        bool isEmptying =
            permitted.Code == ReasonCode.PermitEmptying && seen.LevelM.OrNull() > settings.Stages[0].StopLevelM;
        bool isCalled = seen.LevelM.IsGood ? call.Stages > 0 : call.FloatsCall || call.MemoryCalls;
        if (!isEmptying && !isCalled)
            return 0;
        if (permitted.Code != ReasonCode.PermitPassForward)
            return permitted.Opening;
        double units = PermitFloor.NearEnough * permitted.Opening * duty;
        double size = mix?.SizeOf(mix.Around(units, double.PositiveInfinity, duty, -1, isFlowLacking: false).Enough)
            ?? Math.Ceiling(units);
        return Math.Clamp(permitted.Opening * duty, size * settings.SpeedMin, size) / duty;
    }

    private (int Count, int Preferred) Choose(double units, double unitsMax, int countMax, double stepS)
    {
        if (mix is not null)
        {
            (int enough, int less) = mix.Around(units, unitsMax, countMax, leaving ?? -1, changeover.IsFlowLacking);
            int set = RoundsUp(units, mix.SizeOf(enough), stepS) ? enough : less;
            return (BitOperations.PopCount((uint)set), set);
        }

        int preferred = 0;
        for (int index = 0; index < pumps.Length; index++)
            preferred |= pumps[index].IsAvoided || index == leaving ? 0 : 1 << index;
        int count = (int)Math.Ceiling(units - Rounding);
        return (RoundsUp(units, count, stepS) ? count : count - 1, preferred);
    }

    /// <summary>True if the pumps that deliver at least the flow are to run now, and false if fewer are.</summary>
    private bool RoundsUp(double units, double enoughUnits, double stepS)
    {
        if (enoughUnits == 0 || units / enoughUnits >= settings.SpeedMin - Rounding)
        {
            owedUnitS = 0;
            return isRoundingUp = true;
        }

        // This band makes a pump that runs half the time start as often as it may, and any other less often.
        double bandUnitS = 3600.0 / settings.StartsPerHourMax / 8;
        double debtMaxUnitS = bandUnitS + settings.RunMinS + settings.RestMinS + stepS;
        owedUnitS = Math.Clamp(owedUnitS + ((units - (board.OnSize * speed)) * stepS), -debtMaxUnitS, debtMaxUnitS);
        return isRoundingUp = isRoundingUp ? owedUnitS > -bandUnitS : owedUnitS >= bandUnitS;
    }

    private void SetSpeed(double units, double unitsMax, double reach)
    {
        double size = board.OnSize;
        if (size == 0)
            return;
        speed = Math.Clamp(units / size, speed - reach, speed + reach);
        speed = Math.Clamp(Math.Min(speed, unitsMax / size), settings.SpeedMin, 1);
    }

    private int? DueForExercise(in Demand demand, Situation seen)
    {
        bool isWelcome =
            demand is { Mode: Mode.Autonomous or Mode.Coordinated, Opening: > 0 }
            && settings.ExerciseAfterS > 0
            && seen.LowestLevelM.OrNull() > settings.Stages[0].StopLevelM
            && board.OnCount == 0;
        return isWelcome && board.NextToStart(~0) is { } next && pumps[next].InStateS >= settings.ExerciseAfterS
            ? next
            : null;
    }
}
