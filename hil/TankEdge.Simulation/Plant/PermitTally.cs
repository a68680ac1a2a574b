using TankEdge.Control.Outlets;
using TankEdge.Core.Tanks;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Plant;

/// <summary>Judges a tank's true flows: how long its outlet was shut on water, and its permit broken.</summary>
internal sealed class PermitTally
{
    /// <summary>A flow may fall short by this share, which is what a flow meter is allowed to be off.</summary>
    public const double Tolerance = 0.08;

    /// <summary>A shortfall counts once it has lasted this long, so that a valve can travel.</summary>
    public const double TravelS = 300;

    // Pumps deliver a small flow by running now and then.
    private const double PumpRestS = 3600;
    private const double ShutOpening = 0.01;
    private const double PuddleM = 0.01;
    private const double DribbleM3s = 1e-5;

    private readonly NodeState node;
    private readonly Tank tank;
    private readonly double stepS;
    private readonly double flowMinWaitS;
    private readonly double flowMinFromM3;
    private readonly double sumpM3;
    private double passForwardShortS;
    private double flowMinShortS;
    private double emptyingS;

    /// <param name="outlets">As the site drives them. Empty for a tank without a site.</param>
    public PermitTally(NodeState node, Tank tank, IReadOnlyList<SiteOutlet> outlets, double stepS)
    {
        this.node = node;
        this.tank = tank;
        this.stepS = stepS;
        flowMinWaitS = outlets.Any(outlet => outlet.Settings.Pumps is not null) ? PumpRestS : TravelS;

        // Pumps have water from their first start level, and leave what is below their last stop level.
        double startM = outlets.Min(outlet => (double?)(outlet.Settings.Pumps?.Stages[0].StartLevelM ?? 0)) ?? 0;
        double stopM = outlets.Min(outlet => (double?)(outlet.Settings.Pumps?.Stages[0].StopLevelM ?? 0)) ?? 0;
        flowMinFromM3 = tank.Storage.VolumeM3At(Math.Max(startM, tank.Outlet.InvertM)) + MarginM3;
        sumpM3 = tank.Storage.VolumeM3At(stopM);
    }

    public double ShutS { get; private set; }

    public double BrokenS { get; private set; }

    /// <summary>How long too little has gone on while the tank spills, without a break.</summary>
    public double PassForwardShortS => passForwardShortS;

    /// <summary>How long the outflow has been under the least flow, beyond the rest that pumps may take.</summary>
    public double FlowMinShortS => Math.Max(flowMinShortS - (flowMinWaitS - TravelS), 0);

    /// <summary>How long the tank has been overdue to be empty.</summary>
    public double OverdueS => Math.Max(emptyingS - tank.Permit?.EmptyWithinS ?? 0, 0);

    private double MarginM3 => Permit.EmptyShare * tank.Storage.CapacityM3;

    /// <summary>Takes the node's latest step.</summary>
    public void Note()
    {
        if (node.Opening < ShutOpening && (node.LevelM > tank.Outlet.InvertM + PuddleM || InflowM3s() > DribbleM3s))
            ShutS += stepS;
        if (tank.Permit is { } permit)
            Judge(permit);
    }

    private double InflowM3s() => node.LatestInflowM3s - node.BypassedM3s;

    private void Judge(Permit permit)
    {
        double countedM3s = node.LatestSentM3 / stepS / (1 - Tolerance);
        bool spills = node.LatestSpilledM3 >= DischargeTally.TrickleM3s * stepS;
        passForwardShortS = spills && countedM3s < permit.PassForwardM3s ? passForwardShortS + stepS : 0;

        bool isUnderLeast =
            node.VolumeM3 > flowMinFromM3
            && countedM3s < permit.FlowMinM3s
            && countedM3s < tank.Outlet.CapacityM3sAt(node.LevelM);
        flowMinShortS = isUnderLeast ? flowMinShortS + stepS : 0;

        bool isEmptying =
            permit.EmptyWithinS is not null
            && node.VolumeM3 > sumpM3 + MarginM3
            && InflowM3s() <= permit.StormInflowM3s(tank)
            && tank.Outlet.CapacityM3sAt(tank.Storage.LevelMAt(node.VolumeM3 - MarginM3))
                > Permit.OpenFlowAtEmptyM3s(tank, Math.Max(InflowM3s(), 0));
        emptyingS = isEmptying ? emptyingS + stepS : 0;

        if (PassForwardShortS > TravelS || FlowMinShortS > TravelS || OverdueS > TravelS)
            BrokenS += stepS;
    }
}
