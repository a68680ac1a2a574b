using TankEdge.Core.Field;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Process.River;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Plant;

/// <summary>
/// What one site's probes would read in its tank, in the reach that it spills into, and at the plant.
/// </summary>
internal sealed class SimulatedProbes(SewerQuality? sewer, Downstream? downstream, int node, int reach)
{
    /// <summary>NaN where the scenario does not model it, and in a tank that no water has reached yet.</summary>
    public double Measure(Input probe) =>
        probe switch
        {
            Input.Ammonium or Input.Cod => sewer is null ? double.NaN : InTank(probe, sewer.SampleAt(node)),
            Input.RiverFlow or Input.RiverOxygen => downstream?.River is { } river
                ? InRiver(probe, river.Reaches[reach][^1])
                : double.NaN,
            _ => downstream?.Plant is { } plant ? AtPlant(probe, plant) : double.NaN,
        };

    private static double InTank(Input probe, Parcel sample) =>
        (probe == Input.Cod ? sample.CodG : sample.AmmoniumG) / sample.VolumeM3;

    private static double InRiver(Input probe, RiverTank tank) =>
        probe == Input.RiverFlow ? tank.FlowM3s * 1000 : tank.GramsPerM3[Rwqm1.Oxygen];

    private static double AtPlant(Input probe, TreatmentPlant plant) =>
        probe switch
        {
            Input.ReactorOxygen => plant.LastReactor[Asm1.Oxygen],
            Input.ReactorAmmonium => plant.LastReactor[Asm1.Ammonium],
            Input.ReactorNitrate => plant.LastReactor[Asm1.Nitrate],
            Input.ReactorSolids => Asm1.Solids(plant.LastReactor),
            Input.EffluentSolids => Asm1.Solids(plant.Effluent),
            Input.ReactorTemperature => plant.TemperatureC,
            _ => double.NaN,
        };
}
