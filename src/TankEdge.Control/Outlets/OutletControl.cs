using TankEdge.Control.Actuators;
using TankEdge.Control.Alarms;
using TankEdge.Control.Commands;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Permits;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Outlets;

/// <summary>One outlet's mode, set point, interlocks and actuator.</summary>
internal sealed partial class OutletControl
{
    /// <summary>A blocked outlet passes less than this share of the flow that level and opening should give.</summary>
    public const double BlockedRatio = 0.35;

    // What is left of a shared outflow after the others have taken it all.
    private const double RoundingM3s = 1e-9;

    private readonly Tank tank;
    private readonly int index;
    private readonly bool isShadow;
    private readonly bool isOneOfSeveral;
    private readonly Situation seen;
    private readonly OutletSituation own;
    private readonly FlowLoop loop;
    private readonly InterlockSet interlocks;
    private readonly AlarmPanel alarms;
    private readonly double ceilingM3s;
    private readonly FlowTotaliser? totaliser;
    private readonly MeterWitness? witness;
    private long pumpSwitches;
    private Mode mode;
    private SetPoint setPoint;
    private double opening;
    private Reason reason;

    public OutletControl(SiteOutlet outlet, ControlSettings site, Situation seen, AlarmPanel alarms, ReportLog reports)
    {
        Outlet = outlet;
        tank = outlet.Tank;
        index = outlet.Owner?.Index ?? 0;
        isShadow = site.Shadow;
        isOneOfSeveral = outlet.Owner is not null;
        this.seen = seen;
        own = seen.Outlets[index];
        this.alarms = alarms;
        ceilingM3s = tank.AutonomousCeilingM3s;
        loop = new FlowLoop(tank, outlet.Settings.FlowIntegralS, own);
        interlocks = new InterlockSet(outlet.Settings.Interlocks, tank, loop, outlet.LeastFlowM3s);
        Actuator = outlet.Settings.Pumps is { } pumps
            ? new PumpStation(pumps, tank.Outlet.RatedFlowM3s, isShadow, own)
            : new ValveDrive(outlet.Settings.Valve, outlet.SafeOpening, own);
        bool Has(Input kind) => site.IsWired(new InputPoint(kind) { Owner = outlet.Owner });
        totaliser = Has(Input.OutflowTotal) && !Has(Input.Outflow) ? new FlowTotaliser() : null;
        witness =
            Has(Input.OutflowTotal) || Has(Input.Outflow)
                ? new MeterWitness(tank, site.Tank.Outlet, site.Estimation.LevelNoiseM, own)
                : null;
        Plans = new PlanHolder(reports, site.LeaseMaxS);
        Manual = new ManualHolder(site.ManualMaxS);
        MakeSafe(ReasonCode.Starting);

        // In shadow mode the actuators do not follow the controller, so these would only mislead.
        if (isShadow)
            alarms.Suppress(AlarmKind.ValveStuck, AlarmKind.OutletBlocked);
    }

    public SiteOutlet Outlet { get; }

    public IActuator Actuator { get; }

    public PlanHolder Plans { get; }

    public ManualHolder Manual { get; }

    public Decision Decision => new(mode, opening, reason);

    /// <summary>True while it takes a share of an outflow that was asked of the whole tank.</summary>
    public bool IsSharing { get; private set; }

    /// <summary>The outlet's real capacity over its rated one, as learnt so far.</summary>
    public double Trim => loop.Trim;

    /// <summary>What it will pass once the actuator has done as it was told.</summary>
    public double ExpectedFlowM3s => FlowM3sAt(Actuator.ExpectedOpening);

    /// <summary>What it will pass even if it is asked for nothing.</summary>
    public double LeastExpectedFlowM3s =>
        FlowM3sAt(
            Math.Max(
                Actuator.UncommandedOpening,
                Outlet.Settings.Pumps is null ? Outlet.Settings.Interlocks.OpeningMin : 0
            )
        );

    private bool IsDriving => tank.Controlled && !isShadow;

    /// <summary>Works out the outlet's opening and outflow from this cycle's readings.</summary>
    public void Observe()
    {
        double observed = Actuator.Observe(seen);
        own.Opening = IsDriving || Actuator.KnowsOpening ? observed : tank.StaticOpening;
        if (totaliser is not null)
            ReadTotal(totaliser);
        if (witness is not null)
            JudgeMeter(witness);
        own.OutflowM3s = loop.Update(seen);
        Manual.Advance(seen.StepS, seen.Utc);
    }

    /// <summary>The one place that chooses the mode, and with it whose set point goes to the interlocks.</summary>
    /// <returns>True if the mode has changed.</returns>
    public bool ChooseMode(LocalControl local)
    {
        Mode before = mode;
        if (seen.IsPanelOnManual)
            Choose(Mode.Manual, SetPoint.Opening(own.Opening, new Reason(ReasonCode.PanelManual)));
        else if (Manual.IsHeld)
            Choose(Mode.Manual, Manual.SetPoint);
        else if (!seen.LevelM.TryGet(out double levelM))
            ChooseWithoutLevel();
        else if (Plans.IsHeld(seen.UptimeS))
            Choose(Mode.Coordinated, Plans.SetPointAt(seen.UptimeS));
        else if (local.TryDecide(seen, levelM, index, ref setPoint))
            ChooseAutonomous();
        else
            ChooseSafe(ReasonCode.StrategyFailed, 0, local.Failure ?? "");
        return mode != before;
    }

    /// <summary>Passes the set point through the interlocks to the actuator.</summary>
    /// <param name="takenM3s">What the other outlets will pass, as far as that is already certain.</param>
    /// <param name="floor">What the other outlets leave of the permit's demand.</param>
    public void Drive(double takenM3s, in PermitFloor floor)
    {
        Allowed allowed = interlocks.Update(seen, takenM3s);
        if (IsSharing)
            setPoint = ShareOf(setPoint, takenM3s);

        // Pumps that something else switches may be resting, unless their contacts tell.
        bool mayRest = tank is { Controlled: false, Outlet.Kind: OutletKind.Pumps } && !Actuator.KnowsOpening;
        bool showsBlockage = loop.FlowRatio is { } ratio ? ratio < BlockedRatio && !mayRest : seen.IsBlockageSuspected;
        own.IsBlocked = showsBlockage && alarms.IsAbnormal(AlarmKind.OutletBlocked);
        reason = setPoint.Reason;
        if (seen.IsPanelOnManual)
        {
            Actuator.Release();
            opening = own.Opening;
        }
        else if (tank.Controlled)
        {
            Demand demand = new(mode, loop.OpeningFor(setPoint, seen), setPoint.OverridesStartLevels)
            {
                Permitted = new(
                    tank.Outlet.OpeningFor(floor.FlowM3s / loop.Trim, floor.LevelM),
                    floor.Code,
                    floor.FlowM3s
                ),
            };
            opening = Actuator.Drive(demand, allowed, seen, ref reason);
        }
        else
        {
            opening = tank.StaticOpening;
            if (mode != Mode.Safe)
                reason = new Reason(ReasonCode.FixedOutlet);
        }

        // One ragged pump among several leaves more flow than a blockage does, and only a standby can single it out.
        alarms.Set(AlarmKind.OutletBlocked, showsBlockage || (IsDriving && Actuator.IsShortOfFlow));
        Actuator.FindAlarms(alarms, seen);
    }

    /// <summary>After <see cref="Drive"/>: what it will pass at a level.</summary>
    public double ExpectedFlowM3sAt(double levelM) => FlowM3sAt(Actuator.ExpectedOpening, levelM);

    /// <summary>Before <see cref="Drive"/>: what its own set point can be relied on to pass at a level.</summary>
    public double WantedFlowM3sAt(double levelM)
    {
        double wanted = loop.OpeningFor(setPoint, seen);
        bool followsAtOnce = Outlet.Settings.Pumps is null && !IsSharing && !IsStuck && !reason.IsInterlock;
        return FlowM3sAt(followsAtOnce ? wanted : Math.Min(wanted, Actuator.ExpectedOpening), levelM);
    }

    public void MakeSafe(ReasonCode why)
    {
        mode = Mode.Safe;
        opening = Actuator.MakeSafe();
        reason = new Reason(why);
    }

    /// <summary>After a restart, in which anything may have happened to the outlet.</summary>
    public void Restart()
    {
        Actuator.Restart();
        loop.Doubt();
    }

    /// <summary>What must outlive a restart.</summary>
    public void KeepDurable(StateArchive archive)
    {
        archive = PartOf(archive);
        Actuator.KeepDurable(archive);
        Manual.Keep(archive.Part("manual"));
        loop.Keep(archive.Part("loop"));
    }

    /// <summary>All else that it remembers.</summary>
    public void KeepTransient(StateArchive archive)
    {
        archive = PartOf(archive);
        Actuator.KeepTransient(archive);
        Plans.Keep(archive.Part("plan"));
        totaliser?.Keep(archive.Part("totaliser"));
        witness?.Keep(archive.Part("witness"));
        own.IsMeterDead = witness?.IsDead == true;
        archive.Keep("pumpSwitches", ref pumpSwitches);
        interlocks.Keep(archive.Part("interlocks"));

        double knownOpening = own.Opening;
        archive.Keep("knownOpening", ref knownOpening);
        archive.KeepChoice("mode", ref mode);
        archive.Keep("opening", ref opening);
        own.Opening = knownOpening;
    }

    // An unknown level counts as a full tank.
    private double FlowM3sAt(double commanded) => FlowM3sAt(commanded, seen.LevelM.OrNull() ?? tank.Storage.DepthM);

    private double FlowM3sAt(double commanded, double levelM) =>
        loop.Trim * (IsDriving && !seen.IsPanelOnManual ? commanded : own.Opening) * tank.Outlet.CapacityM3sAt(levelM);

    private StateArchive PartOf(StateArchive archive) =>
        Outlet.Owner is { } owner ? archive.Part($"outlet.{owner.Name}") : archive;

    private void Choose(Mode chosen, in SetPoint wanted)
    {
        mode = chosen;
        setPoint = wanted;
        IsSharing = IsShared(wanted);
    }

    private void ReadTotal(FlowTotaliser counter)
    {
        if (pumpSwitches != Actuator.PumpTotals.Switches)
            counter.Forget();
        pumpSwitches = Actuator.PumpTotals.Switches;
        double curveM3s = own.Opening * tank.Outlet.CapacityM3sAt(seen.LevelM.OrNull() ?? 0);
        Reading totalM3 = seen.LevelM.IsGood ? own.OutflowTotalM3 : seen.LevelM;
        own.MeteredOutflowM3s = counter.Update(totalM3, curveM3s, tank.Outlet.RatedFlowM3s, seen.StepS);
    }

    private void JudgeMeter(MeterWitness judge)
    {
        bool showsFlow = totaliser?.HasStepped ?? judge.IsFlow(own.MeteredOutflowM3s);
        bool isRead = (totaliser is null ? own.MeteredOutflowM3s : own.OutflowTotalM3).IsGood;
        judge.Update(seen, showsFlow || !isRead, unseenM3: 2 * totaliser?.StepM3 ?? 0);

        // A counter that comes back may make up for all that it has missed.
        bool wasDead = own.IsMeterDead;
        own.IsMeterDead = judge.IsDead;
        if (totaliser is not null && (wasDead || judge.IsDead))
        {
            totaliser.Forget();
            own.MeteredOutflowM3s = default;
        }

        if (!judge.IsDead)
            return;
        own.MeteredOutflowM3s = Reading.Bad(Quality.Frozen);
        InputPoint meter = new(totaliser is null ? Input.Outflow : Input.OutflowTotal) { Owner = Outlet.Owner };
        seen.BadInput ??= (meter, Quality.Frozen);
    }

    // A valve does not close on water that was last known to be high, and passes at least what it does uncontrolled.
    private void ChooseWithoutLevel()
    {
        double heldOpening = Math.Max(opening, tank.StaticOpening);
        if (seen.WasLastHigh && Outlet.Settings.Pumps is null && tank.Controlled && heldOpening > Outlet.SafeOpening)
            Choose(Mode.Safe, SetPoint.Opening(heldOpening, new Reason(ReasonCode.LastKnownHigh)));
        else
            ChooseSafe(ReasonCode.LevelUnusable, (double)seen.LevelM.Quality, "");
    }

    private void ChooseSafe(ReasonCode why, double value, string detail) =>
        Choose(Mode.Safe, SetPoint.Opening(Outlet.SafeOpening, new Reason(why, value, detail)));

    private bool IsShared(in SetPoint wanted) =>
        isOneOfSeveral && tank.Controlled && wanted is { Kind: SetPointKind.Outflow, IsForOutlet: false };

    private SetPoint ShareOf(in SetPoint whole, double takenM3s)
    {
        double leftM3s = whole.Value - takenM3s < RoundingM3s ? 0 : whole.Value - takenM3s;
        double shareM3s = mode == Mode.Autonomous ? Math.Min(leftM3s, ceilingM3s) : leftM3s;
        return whole with
        {
            Value = shareM3s,
            IsForOutlet = true,
            Reason = whole.Reason with { ShareM3s = Math.Min(shareM3s, tank.Outlet.RatedFlowM3s) },
        };
    }

    // The fixed opening is the tank as it is today, and so the measure of the ceiling rather than subject to it. A
    // shared outflow meets the ceiling as it is shared.
    private void ChooseAutonomous()
    {
        mode = Mode.Autonomous;
        IsSharing = IsShared(setPoint);
        if (IsSharing || setPoint.Reason.Code == ReasonCode.StaticOpening)
            return;
        if (setPoint.Value > (setPoint.Kind == SetPointKind.Outflow ? ceilingM3s : loop.OpeningFor(ceilingM3s, seen)))
        {
            setPoint = setPoint with
            {
                Kind = SetPointKind.Outflow,
                Value = ceilingM3s,
                Reason = setPoint.Reason with { CeilingM3s = ceilingM3s },
            };
        }
    }
}
