namespace TankEdge.Coordinator.ControlRoom;

internal static class Figures
{
    /// <summary>Three decimals. What no instrument could give, and JSON might not hold, is unknown.</summary>
    public static double? Brief(double? value) => value is > -1e15 and < 1e15 ? Math.Round(value.Value, 3) : null;
}
