using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Planning;

/// <summary>What a planner can make of a tank's report.</summary>
internal static class TankStatus
{
    /// <summary>From this filling on, a tank may spill before the next plan.</summary>
    public const double BrimFilling = 0.95;

    /// <summary>True if the tank would follow a plan.</summary>
    public static bool IsSteerable(Tank tank, TankReport? report) =>
        tank.Controlled && report is { LevelM.IsGood: true, IsShadow: false, IsStuck: false, Mode: not Mode.Manual };

    public static double? Filling(Tank tank, TankReport? report) =>
        report?.LevelM.OrNull() is { } levelM ? tank.Storage.FillingAt(levelM) : null;

    /// <summary>The least that the permit lets a plan ask for now; 0 without a permit.</summary>
    public static double PermittedLeastM3s(Tank tank, double filling) =>
        (filling >= BrimFilling ? tank.Permit?.SpillingFlowM3s(tank) : tank.Permit?.FlowMinM3s) ?? 0;

    /// <summary>The outflow to reckon with from a tank that takes no plan. A silent one sends its ceiling.</summary>
    public static double UnsteeredOutflowM3s(Tank tank, TankReport? report) =>
        report?.OutflowM3s.OrNull() ?? tank.AutonomousCeilingM3s;
}
