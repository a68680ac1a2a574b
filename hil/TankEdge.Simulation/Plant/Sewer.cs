using TankEdge.Process;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Plant;

/// <summary>The simulated sewer from rain to treatment plant, as sensors and results see it.</summary>
internal abstract class Sewer : IDisposable
{
    private readonly RunSetup setup;
    private readonly double[] rainTotalsMm;
    private readonly double[] rainBeforeMm;
    private double extraRainMm;

    protected Sewer(RunSetup setup, double stepS, NodeState[] nodes)
    {
        this.setup = setup;
        StepS = stepS;
        Nodes = nodes;
        rainTotalsMm = new double[setup.Scenario.Network.Gauges.Count];
        rainBeforeMm = new double[rainTotalsMm.Length];
        setup.Weather.TotalsMmBefore(setup.Weather.From, rainTotalsMm);
    }

    /// <summary>By node index.</summary>
    public NodeState[] Nodes { get; }

    /// <summary>Null in a scenario of hydraulics alone.</summary>
    public SewerQuality? Quality { get; protected init; }

    /// <summary>What the plant took in the latest step, where there are pollutants.</summary>
    public Parcel Admitted { get; protected set; }

    /// <summary>Where water leaves other than at the network's nodes, such as from separate sewers.</summary>
    public (string Id, double OverflowM3, double OverflowS)[] Outfalls { get; protected init; } = [];

    /// <inheritdoc cref="RunResult.InflowM3"/>
    public abstract double InflowM3 { get; }

    /// <inheritdoc cref="RunResult.HeldM3"/>
    public abstract double HeldM3 { get; }

    /// <inheritdoc cref="RunResult.VanishedM3"/>
    public virtual double? VanishedM3 => null;

    /// <summary>Falls everywhere, on top of the weather's.</summary>
    public double ExtraRainMmPerS { get; set; }

    public double TreatedAtPlantM3 { get; protected set; }

    /// <summary>What the stormwater works have released.</summary>
    public double ClarifiedM3 { get; protected set; }

    /// <summary>What the treatment plant could not take.</summary>
    public double PlantOverflowM3 { get; protected set; }

    public double PlantOverflowS { get; protected set; }

    protected double StepS { get; }

    public static Sewer Of(RunSetup setup, double stepS) =>
        setup.Scenario.Sewer is { } design ? new ModelledSewer(setup, design, stepS) : new SewerModel(setup, stepS);

    public double RainTotalMm(int gauge) => rainTotalsMm[gauge];

    public void Step(DateTime start, DateTime end)
    {
        rainTotalsMm.CopyTo(rainBeforeMm, 0);
        setup.Weather.TotalsMmBefore(end, rainTotalsMm);
        extraRainMm += ExtraRainMmPerS * StepS;
        for (int gauge = 0; extraRainMm > 0 && gauge < rainTotalsMm.Length; gauge++)
            rainTotalsMm[gauge] += extraRainMm;
        Flow(start, end);
    }

    /// <summary>What controls other than the edge's have done to a tank's outlets; null if there are none.</summary>
    public virtual OutletWear? OwnWearAt(int node) => null;

    public virtual void Dispose() { }

    protected double LatestRainMm(int gauge) => rainTotalsMm[gauge] - rainBeforeMm[gauge];

    protected abstract void Flow(DateTime start, DateTime end);
}
