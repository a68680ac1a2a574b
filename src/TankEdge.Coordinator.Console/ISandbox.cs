namespace TankEdge.Coordinator.ControlRoom;

public enum Disturbance
{
    CutLink,
    FreezeSensor,
    JamValve,
    StopCoordinator,
    Cloudburst,
    SaturateSensor,
    RagOutlet,
    HaltPlc,
    CutMains,
}

/// <param name="Tank">Null for what hits the whole network.</param>
public sealed record ActiveDisturbance(Disturbance Disturbance, string? Tank);

/// <param name="StaticOverflowM3">What fixed throttles would have spilled in the same rain, without the faults.</param>
public sealed record SandboxState(IReadOnlyList<ActiveDisturbance> Active, double OverflowM3, double StaticOverflowM3);

/// <summary>
/// A simulated network that the console may disturb. A real one has none. Both members are called from any thread.
/// </summary>
public interface ISandbox
{
    SandboxState State { get; }

    /// <summary>Takes effect with the next cycle.</summary>
    void Set(ActiveDisturbance disturbance, bool isOn);
}
