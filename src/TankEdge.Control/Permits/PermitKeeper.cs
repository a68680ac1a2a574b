using TankEdge.Control.Decisions;
using TankEdge.Control.Outlets;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Permits;

/// <summary>
/// Works out the least outflow that the permit demands, and whether the permit is broken all the same. That flow
/// overrules a strategy, a plan, a remote operator and the autonomous ceiling. It yields to every interlock, to the
/// pumps' own protection and to the panel.
/// </summary>
internal sealed class PermitKeeper
{
    // A flow is short, for the alarm, when it lacks more than a flow meter is allowed to be off.
    private const double ShortShare = 0.92;
    private const double CrestMarginM = 0.02;
    private const double ReleaseM = 0.1;

    // Pumps deliver a small flow by running now and then.
    private const double PumpRestS = 3600;

    private readonly Tank tank;
    private readonly Permit permit;
    private readonly Situation seen;
    private readonly EmptyingDeadline? emptying;
    private readonly double strokeS;
    private readonly double restS;
    private readonly double lowLevelM;
    private readonly double wetLevelM;
    private bool isAtCrest;
    private double underLeastS;

    public PermitKeeper(Tank tank, Permit permit, IReadOnlyList<SiteOutlet> outlets, Situation seen)
    {
        this.tank = tank;
        this.permit = permit;
        this.seen = seen;
        strokeS = outlets.Max(outlet => outlet.Settings.Pumps?.RestMinS ?? outlet.Settings.Valve.StrokeS);
        restS = outlets.Any(outlet => outlet.Settings.Pumps is not null) ? PumpRestS : 0;
        lowLevelM = tank.Storage.LevelMAt(Permit.EmptyM3(tank, 0));
        wetLevelM = Math.Max(outlets.Min(outlet => outlet.Settings.Pumps?.Stages[0].StartLevelM ?? 0), lowLevelM);
        double sumpM = outlets.Min(outlet => outlet.Settings.Pumps?.Stages[0].StopLevelM ?? 0);
        emptying = permit.EmptyWithinS is { } withinS
            ? new EmptyingDeadline(tank, permit, withinS, tank.Storage.VolumeM3At(sumpM))
            : null;
    }

    /// <summary>As of the latest <see cref="Update"/>. Null while the level or the outflow is unknown.</summary>
    public bool? IsBroken { get; private set; }

    private double PassForwardM3s => permit.PassForwardM3s is null ? 0 : permit.SpillingFlowM3s(tank);

    /// <param name="inflowM3s">Null while it is unknown.</param>
    /// <param name="capacityFactor">The outlets' real capacity over their rated one.</param>
    public PermitFloor Update(double? inflowM3s, double capacityFactor, bool isSpilling)
    {
        double crestM = tank.Storage.DepthM;
        double leastM3s = PermitFloor.AimFor(permit.FlowMinM3s ?? 0);
        double onwardM3s = PermitFloor.AimFor(PassForwardM3s);
        if (!seen.LevelM.TryGet(out double levelM))
        {
            // Each demand is met at the level that is worst for it, and the others follow.
            emptying?.Skip(seen.StepS);
            IsBroken = null;
            return Widest(
                new(leastM3s, lowLevelM, ReasonCode.PermitFlowMin),
                new(seen.LevelAtMostM < crestM ? 0 : onwardM3s, crestM, ReasonCode.PermitPassForward),
                new(emptying?.BlindFlowM3s ?? 0, crestM, ReasonCode.PermitEmptying)
            );
        }

        emptying?.Update(levelM, inflowM3s, capacityFactor, seen.StepS);
        WatchCrest(levelM, inflowM3s ?? 0);
        IsBroken = seen.OutflowM3s.TryGet(out double outflowM3s) ? Judge(levelM, outflowM3s, isSpilling) : null;

        // In an empty tank a valve does not chase the last centimetres of head.
        return Widest(
            new(leastM3s, Math.Max(levelM, lowLevelM), ReasonCode.PermitFlowMin),
            new(isAtCrest ? onwardM3s : 0, Math.Max(levelM, crestM), ReasonCode.PermitPassForward),
            new(emptying?.FlowM3s ?? 0, Math.Max(levelM, lowLevelM / 2), ReasonCode.PermitEmptying)
        );
    }

    /// <summary>Counts the time in which the edge was off.</summary>
    public void SkipOutage(double outageS) => emptying?.Skip(outageS);

    public void Keep(StateArchive archive)
    {
        archive.Keep("isAtCrest", ref isAtCrest);
        archive.Keep("underLeastS", ref underLeastS);
        emptying?.Keep(archive.Part("emptying"));
    }

    private PermitFloor Widest(params ReadOnlySpan<PermitFloor> floors)
    {
        PermitFloor widest = default;
        double widestOpening = 0;
        foreach (PermitFloor floor in floors)
        {
            double opening = tank.Outlet.OpeningFor(floor.FlowM3s, floor.LevelM);
            if (opening > widestOpening)
            {
                widest = floor;
                widestOpening = opening;
            }
        }

        return widest;
    }

    // The flow must already go on when the spill begins, so it looks one cycle and one stroke ahead.
    private void WatchCrest(double levelM, double inflowM3s)
    {
        double aheadS = seen.StepS + strokeS;
        double volumeM3 = tank.Storage.VolumeM3At(levelM);
        double riseM3 = isAtCrest
            ? inflowM3s * aheadS
            : Math.Max(inflowM3s - seen.OutflowM3s.OrNull() ?? 0, 0) * aheadS;
        double fromM = tank.Storage.DepthM - (isAtCrest ? ReleaseM : CrestMarginM);
        isAtCrest = volumeM3 + riseM3 >= tank.Storage.VolumeM3At(Math.Max(fromM, tank.Storage.DepthM / 2));
    }

    private bool Judge(double levelM, double outflowM3s, bool isSpilling)
    {
        double leastM3s = Math.Min(permit.FlowMinM3s ?? 0, tank.Outlet.CapacityM3sAt(levelM));
        bool isUnderLeast = levelM > wetLevelM && leastM3s > 0 && outflowM3s < ShortShare * leastM3s;
        underLeastS = isUnderLeast ? underLeastS + seen.StepS : 0;
        return underLeastS > restS
            || (isSpilling && PassForwardM3s > 0 && outflowM3s < ShortShare * PassForwardM3s)
            || emptying?.IsOverdue == true;
    }
}
