namespace TankEdge.Hosting;

public static class ExitStatus
{
    public const int Done = 0;

    /// <summary>A check failed, or a service broke down and wants to be restarted.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;
}
