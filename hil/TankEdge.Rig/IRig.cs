using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Rig;

/// <summary>A simulated plant with its controllers behind real wires, in this process or in their own.</summary>
public interface IRig : IAsyncDisposable
{
    World World { get; }

    /// <summary>Null if no console is served.</summary>
    string? ConsoleAddress { get; }

    /// <summary>Runs one control cycle, and lets its time pass in the plant.</summary>
    Task StepAsync();

    RunResult Result();
}
