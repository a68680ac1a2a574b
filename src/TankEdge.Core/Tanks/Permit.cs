namespace TankEdge.Core.Tanks;

/// <summary>What the permit of a tank's overflow demands. A demand that is null is not made.</summary>
public sealed record Permit
{
    /// <summary>The share of its volume that an empty tank may still hold.</summary>
    public const double EmptyShare = 0.05;

    /// <summary>The flow that must go on while the tank spills. An off-line tank's bypass counts toward it.</summary>
    public double? PassForwardM3s
    {
        get;
        init => field = value is { } flow ? Guard.Positive(flow) : null;
    }

    /// <summary>The least flow through the outlet at any time, as far as there is water and head for it.</summary>
    public double? FlowMinM3s
    {
        get;
        init => field = value is { } flow ? Guard.Positive(flow) : null;
    }

    /// <summary>
    /// The time within which the tank must be empty again. It counts from the last moment at which the inflow was above
    /// <see cref="StormInflowM3s"/> or the tank held no more than <see cref="EmptyM3"/>.
    /// </summary>
    public double? EmptyWithinS
    {
        get;
        init => field = value is { } time ? Guard.Positive(time) : null;
    }

    /// <summary>
    /// The most that an empty tank holds: <see cref="EmptyShare"/> of its volume, on top of the water that the inflow
    /// backs up behind the fixed opening. That water counts up to a quarter of an orifice's full head, or further if
    /// the fully open outlet needs more.
    /// </summary>
    public static double EmptyM3(Tank tank, double inflowM3s)
    {
        double openM3s = OpenFlowAtEmptyM3s(tank, inflowM3s);
        double lowM = 0;
        double highM = tank.Storage.DepthM;
        for (int halving = 0; halving < 12; halving++)
        {
            double levelM = (lowM + highM) / 2;
            if (tank.Outlet.CapacityM3sAt(levelM) <= openM3s)
                lowM = levelM;
            else
                highM = levelM;
        }

        return tank.Storage.VolumeM3At(lowM) + (EmptyShare * tank.Storage.CapacityM3);
    }

    /// <summary>The time in which a full tank without inflow becomes empty. Infinite if it never does.</summary>
    /// <param name="flowM3sAt">The outflow at a level.</param>
    public static double EmptyingS(Tank tank, Func<double, double> flowM3sAt)
    {
        const int Slices = 100;
        double sliceM3 = Math.Max(tank.Storage.CapacityM3 - EmptyM3(tank, 0), 0) / Slices;
        return Enumerable
            .Range(0, Slices)
            .Select(slice => tank.Storage.LevelMAt(tank.Storage.CapacityM3 - ((slice + 0.5) * sliceM3)))
            .Sum(levelM => sliceM3 / flowM3sAt(levelM));
    }

    /// <summary>What the fully open outlet would pass at the level that the inflow backs up to.</summary>
    public static double OpenFlowAtEmptyM3s(Tank tank, double inflowM3s) =>
        tank.StaticOpening > 0
            ? Math.Max(
                Math.Min(inflowM3s / tank.StaticOpening, tank.Outlet.CapacityM3sAt(tank.Storage.DepthM) / 2),
                inflowM3s
            )
            : inflowM3s;

    /// <summary>The least flow through the outlet while the tank spills.</summary>
    public double SpillingFlowM3s(Tank tank) =>
        Math.Max((PassForwardM3s ?? 0) - (tank.BypassM3s ?? 0), FlowMinM3s ?? 0);

    /// <summary>
    /// The inflow above which a storm lasts: the flow to pass forward. Without one, and at an off-line tank, it is the
    /// flow that the tank may send without a plan, or what its outlet can pass if it may send nothing.
    /// </summary>
    public double StormInflowM3s(Tank tank) =>
        PassForwardM3s is { } flowM3s && tank.BypassM3s is null ? flowM3s
        : tank.AutonomousCeilingM3s > 0 ? tank.AutonomousCeilingM3s
        : tank.Outlet.CapacityM3sAt(tank.Storage.DepthM);
}
