namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// Watches one promise from outside: by the site's settings, the wires, the messages and the disk. A check shares no
/// code with the controller, so that one mistake cannot be made on both sides.
/// </summary>
internal interface ICheck
{
    /// <summary>After the controllers have acted, and before the water moves.</summary>
    void AtCycle() { }

    void AtEnd() { }
}
