using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;

namespace TankEdge.Records.Monthly;

/// <summary>
/// One tank twice: as it was operated, and at its fixed opening. The catchments' model gives both their inflow.
/// Wherever the records close the water balance, both also get what that model has missed.
/// </summary>
internal sealed class TwinTank
{
    // Within this of the crest, a noisy level cannot tell whether a tank without a weir spills.
    private const double CrestMarginM = 0.04;
    private const double StepS = TankCourse.StepS;

    private readonly NetworkNode node;
    private readonly Tank tank;
    private readonly Tank throttled;
    private readonly TankCourse course;
    private readonly Assumptions assumed;
    private readonly bool hasCatchment;
    private double operatedM3;

    // Noise can take more from a nearly empty tank than it holds. This is then negative until the inflow repays it.
    private double fixedM3;

    public TwinTank(NetworkNode node, Tank listed, TankCourse course, Assumptions assumed, bool hasCatchment)
    {
        this.node = node;
        this.course = course;
        this.assumed = assumed;
        this.hasCatchment = hasCatchment;
        tank = listed with
        {
            Storage = new StorageCurve(listed.Storage.Points.Select(at => (at.LevelM, at.VolumeM3 * assumed.Volume))),
            Outlet = listed.Outlet.Scaled(course.OutletFactor * assumed.Flow),
        };
        throttled = tank.Controlled ? tank with { Outlet = tank.Outlet.Scaled(assumed.Throttle) } : tank;
    }

    /// <summary>True if the records closed the balance of the latest step.</summary>
    public bool WasMeasured { get; private set; }

    /// <summary>What entered in the latest step beyond what was expected.</summary>
    public double MissedM3 { get; private set; }

    /// <summary>
    /// The step as it was recorded. Without a record, the tank is taken to have had its fixed opening.
    /// </summary>
    public (double SentM3, double OverflowM3) Operate(int step, double expectedM3)
    {
        double bypassedM3 = BypassedM3(expectedM3);
        double enteringM3 = expectedM3 - bypassedM3;
        WasMeasured = false;
        MissedM3 = 0;
        if (course.LevelsM[step] is not { } levelM || course.OutflowsM3[step] is not { } recordedM3)
            return Throttle(tank, ref operatedM3, enteringM3, bypassedM3);

        double outflowM3 = recordedM3 * assumed.Flow;
        double heldM3 = tank.Storage.VolumeM3At(Math.Max(levelM, 0));
        double overflowM3 = course.OverflowsM3[step] * assumed.Spill;
        bool isBlind = tank.Weir is null && levelM > tank.Storage.DepthM - CrestMarginM;
        if (isBlind && hasCatchment)
        {
            // The level says only that the tank is full, so the catchments' model says what spills.
            double reachedM3 = Math.Max(operatedM3 + enteringM3 - outflowM3, Math.Min(heldM3, tank.Storage.CapacityM3));
            heldM3 = Math.Min(reachedM3, tank.Storage.CapacityM3);
            overflowM3 = reachedM3 - heldM3;
        }

        WasMeasured = !isBlind && step > 0 && course.IsKnown(step - 1);
        MissedM3 = heldM3 - operatedM3 + outflowM3 + overflowM3 - enteringM3;
        operatedM3 = heldM3;
        return (outflowM3 + bypassedM3, overflowM3);
    }

    /// <summary>The same step at the fixed opening.</summary>
    public (double SentM3, double OverflowM3) Fix(double expectedM3)
    {
        double bypassedM3 = BypassedM3(expectedM3);
        return Throttle(throttled, ref fixedM3, expectedM3 - bypassedM3 + MissedM3, bypassedM3);
    }

    private double BypassedM3(double arrivedM3) => Math.Clamp(arrivedM3, 0, (tank.BypassM3s ?? 0) * StepS);

    private (double, double) Throttle(Tank which, ref double volumeM3, double enteringM3, double bypassedM3)
    {
        if (volumeM3 + enteringM3 <= 0)
        {
            volumeM3 += enteringM3;
            return (bypassedM3, 0);
        }

        double startM3 = Math.Max(volumeM3, 0);
        double opening = Math.Min(
            which.StaticOpening,
            which.Outlet.OpeningFor(node.PipeLimitM3s - (bypassedM3 / StepS), which.Storage.LevelMAt(startM3))
        );
        TankStep next = which.Step(startM3, (volumeM3 - startM3 + enteringM3) / StepS, opening, StepS);
        volumeM3 = next.VolumeM3;
        return (next.OutflowM3 + bypassedM3, next.OverflowM3);
    }
}
