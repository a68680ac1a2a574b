using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Plant;

/// <summary>The true state of one tank or overflow. No controller sees this, only what sensors make of it.</summary>
internal sealed class NodeState(NetworkNode node, double stepS, double dispersion = 0)
{
    private readonly Tank? tank = node.Tank;
    private readonly DelayLine<double> pipe = new(node.TravelS, stepS, dispersion);

    // Null unless another model computes the node.
    private double? takenOutflowM3s;

    public NetworkNode Node => node;

    /// <summary>Of the tank's only outlet, or of each of its several.</summary>
    public double[] Openings { get; } =
        node.Tank?.Outlet.Parts is [_, ..] parts
            ? [.. parts.Select(part => part.StaticOpening)]
            : [node.Tank?.StaticOpening ?? 1];

    /// <summary>Of all outlets together.</summary>
    public double Opening =>
        Openings.Length == 1 || tank is null ? Openings[0] : tank.Outlet.OpeningOf(Openings, LevelM);

    /// <summary>What has reached the node in the present step.</summary>
    public double ArrivedM3 { get; set; }

    /// <summary>Enters on top of the catchments' water. Only for a scenario without pollutants.</summary>
    public double PouredM3s { get; set; }

    public double VolumeM3 { get; private set; }

    public double LevelM { get; private set; }

    public double OutflowM3s =>
        takenOutflowM3s ?? Math.Min(Opening * (tank?.Outlet.CapacityM3sAt(LevelM) ?? 0), node.PipeLimitM3s);

    /// <summary>What flowed past an off-line tank in the latest step.</summary>
    public double BypassedM3s { get; private set; }

    public double OverflowM3 { get; private set; }

    public double OverflowS { get; private set; }

    /// <summary>What has leaked into the pipe downstream.</summary>
    public double LeakedM3 { get; private set; }

    public double LatestInflowM3 { get; private set; }

    public double LatestInflowM3s => LatestInflowM3 / stepS;

    public double LatestSentM3 { get; private set; }

    public double LatestSpilledM3 { get; private set; }

    /// <summary>True for an overflow whose spill stays in the system.</summary>
    public bool IsDiversion { get; init; }

    /// <summary>True if the node that it overflows to steps first, and so takes that water a step later.</summary>
    public bool DivertsLate { get; set; }

    /// <summary>What the node that it overflows to took from it in the latest step.</summary>
    public double LatestDivertedM3 { get; private set; }

    /// <summary>What reached the next node in the latest step.</summary>
    public double LatestDeliveredM3 { get; private set; }

    public double HeldM3 => VolumeM3 + pipe.InTransit + ArrivedM3;

    /// <summary>What one outlet would pass now if it were fully open.</summary>
    public double CapacityM3sOf(int outlet) =>
        (tank?.Outlet.Parts.ElementAtOrDefault(outlet)?.Outlet ?? tank?.Outlet)?.CapacityM3sAt(LevelM) ?? 0;

    /// <summary>One outlet's part of the outflow. A full pipe holds each back by the same share.</summary>
    public double OutflowM3sOf(int outlet)
    {
        if (Openings.Length == 1)
            return OutflowM3s;
        double freeM3s = Openings.Select((opening, index) => opening * CapacityM3sOf(index)).Sum();
        double held = takenOutflowM3s / Math.Max(freeM3s, 1e-9) ?? Math.Min(node.PipeLimitM3s / freeM3s, 1);
        return Openings[outlet] * CapacityM3sOf(outlet) * held;
    }

    /// <summary>Deals with what has arrived, and returns what reaches the next node in this step.</summary>
    public double Step()
    {
        (double sentM3, double spilledM3) = tank is null ? PassOn() : Store(tank);
        LatestInflowM3 = ArrivedM3;
        LatestSentM3 = sentM3;
        LatestDivertedM3 = DivertsLate ? LatestSpilledM3 : spilledM3;
        LatestSpilledM3 = spilledM3;
        ArrivedM3 = 0;
        if (spilledM3 > 0 && !IsDiversion)
        {
            OverflowM3 = OverflowM3 + spilledM3;
            OverflowS = OverflowS + stepS;
        }
        double leakedM3 = sentM3 * node.Infiltration;
        LeakedM3 += leakedM3;
        return LatestDeliveredM3 = node.TravelS > 0 ? pipe.Pass(sentM3 + leakedM3) : sentM3 + leakedM3;
    }

    /// <summary>In place of <see cref="Step"/>, takes what another model has computed for the step.</summary>
    /// <param name="overflowM3">Since the start.</param>
    public void Take(double levelM, double outflowM3s, double sentM3, double overflowM3)
    {
        double volumeM3 = tank?.Storage.VolumeM3At(levelM) ?? 0;
        LatestSentM3 = sentM3;
        LatestSpilledM3 = Math.Max(overflowM3 - OverflowM3, 0);
        LatestInflowM3 = takenOutflowM3s is null ? 0 : volumeM3 - VolumeM3 + sentM3 + LatestSpilledM3;
        OverflowS += LatestSpilledM3 >= DischargeTally.TrickleM3s * stepS ? stepS : 0;
        OverflowM3 = overflowM3;
        VolumeM3 = volumeM3;
        LevelM = levelM;
        takenOutflowM3s = Math.Max(outflowM3s, 0);
    }

    private (double SentM3, double SpilledM3) PassOn()
    {
        double sentM3 = Math.Min(ArrivedM3, node.PipeLimitM3s * stepS);
        sentM3 += node.PassOnShare * (ArrivedM3 - sentM3);
        return (sentM3, ArrivedM3 - sentM3);
    }

    private (double SentM3, double SpilledM3) Store(Tank storing)
    {
        double bypassedM3 = storing.BypassM3s is { } bypassM3s ? Math.Min(ArrivedM3, bypassM3s * stepS) : 0;
        BypassedM3s = bypassedM3 / stepS;
        double opening = double.IsFinite(node.PipeLimitM3s)
            ? Math.Min(Opening, storing.Outlet.OpeningFor(node.PipeLimitM3s - BypassedM3s, LevelM))
            : Opening;
        TankStep step = storing.Step(VolumeM3, (ArrivedM3 - bypassedM3) / stepS, opening, stepS);
        VolumeM3 = step.VolumeM3;
        LevelM = storing.Storage.LevelMAt(VolumeM3);
        return (step.OutflowM3 + bypassedM3, step.OverflowM3);
    }
}
