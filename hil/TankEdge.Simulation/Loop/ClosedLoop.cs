using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Loop;

/// <summary>The <c>simulate</c> harness: plant and controllers in one thread, on virtual time.</summary>
public sealed class ClosedLoop
{
    private const int CyclesPerProgress = 4096;

    public ClosedLoop(RunSetup setup)
    {
        World = new World(setup);
        Control = new ControlSystem(setup.AsBelieved, World.Sites, setup.NoLink, setup.Seed);
    }

    internal World World { get; }

    internal ControlSystem Control { get; }

    /// <param name="progress">Told now and then what share of the run is done.</param>
    public RunResult Run(Action<double>? progress = null)
    {
        for (long cycle = 1; !World.HasEnded; cycle++)
        {
            Step();
            if (cycle % CyclesPerProgress == 0)
                progress?.Invoke(World.Progress);
        }

        return World.Result();
    }

    internal void Step()
    {
        Control.RunCycle(World.Now);
        for (int site = 0; site < Control.Edges.Length; site++)
            World.Note(site, Control.Edges[site].Decision.Mode);
        World.Advance();
    }
}
