using TankEdge.Coordinator.Networks;
using TankEdge.Core.Networks;
using TankEdge.Edge.Sites;
using TankEdge.Files.Yaml;
using TankEdge.Simulation.Rain;

namespace TankEdge.Simulation.Scenarios;

/// <summary>A network with its controllers, and how the simulated world differs from what they believe.</summary>
public sealed record Scenario
{
    public required CoordinatorSettings Coordinator { get; init; }

    /// <summary>One for each tank, in the network's order.</summary>
    public required IReadOnlyList<Site> Sites { get; init; }

    /// <summary>The control cycle under simulation, in place of the sites' own.</summary>
    public double CycleS { get; init; } = 60;

    /// <summary>The longest step of the hydraulics.</summary>
    public double ModelStepS { get; init; } = 30;

    public Imperfections Imperfections { get; init; } = new();

    /// <summary>The mean depth of the storm that is made up when no rain file is given.</summary>
    public double StormMm { get; init; } = 11;

    public Network Network => Coordinator.Network;

    /// <summary>True if some overflow is treated on the spot, which the bound's programme knows nothing of.</summary>
    public bool TreatsStormwater => System?.Works is not null;

    /// <summary>True if a SWMM model is simulated, and the network is only what the controllers believe.</summary>
    public bool HasModel => Sewer is not null;

    /// <summary>The network's rain gauges, and then the others that a SWMM model uses.</summary>
    internal IReadOnlyList<string> Gauges => [.. Network.Gauges.Union(Sewer?.Model.UsedGauges ?? [])];

    internal SewerDesign? Sewer { get; init; }

    /// <summary>With the controllers' own network as the sewer, which is what the checks of faults can judge.</summary>
    internal Scenario WithoutModel => this with { Sewer = null };

    /// <summary>The name under which a SWMM model was left to its own controls.</summary>
    internal string? OwnControlName { get; init; }

    /// <summary>The standard deviation of each pipe's travel time, as a share of it.</summary>
    internal double Dispersion { get; init; }

    /// <summary>Null in a scenario of hydraulics alone.</summary>
    internal SystemDesign? System { get; init; }

    /// <summary>Makes the rain when no file is given, in place of the one storm.</summary>
    internal RainGenerator? RainGenerator { get; init; }

    /// <summary>
    /// The keys that were read, from which the rig writes a file for each process. Null if there was no file.
    /// </summary>
    public (YamlMap Network, IReadOnlyDictionary<string, YamlMap> Sites)? KeysAsWritten { get; init; }
}

/// <summary>What is wrong with the world, all of it drawn from the run's seed.</summary>
public sealed record Imperfections
{
    /// <summary>The standard deviation of a level sensor's noise.</summary>
    public double LevelNoiseM { get; init; }

    /// <summary>The standard deviation of a flow meter's noise, as a share of the flow.</summary>
    public double FlowNoise { get; init; }

    /// <summary>The share of messages that are lost, each way. Only the link in memory loses any.</summary>
    public double MessageLoss { get; init; }

    /// <summary>
    /// The controllers take each tank's volume and outlet capacity to be this share too large or too small.
    /// </summary>
    public double ModelError { get; init; }
}
