namespace TankEdge.Coordinator.ControlRoom;

/// <summary>A request that cannot be met: its HTTP status, why, and what to do.</summary>
internal sealed class RefusedException(int status, string message) : Exception(message)
{
    public int Status => status;
}
