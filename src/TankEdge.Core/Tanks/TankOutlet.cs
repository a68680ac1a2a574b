namespace TankEdge.Core.Tanks;

/// <summary>One of a tank's several outlets, such as a throttle beside emptying pumps.</summary>
/// <param name="Id">In rules, commands, metrics and the names of its points and alarms.</param>
public sealed record TankOutlet(string Id, Outlet Outlet)
{
    /// <summary>At one tank.</summary>
    public const int CountMax = 8;

    /// <inheritdoc cref="Tank.Controlled"/>
    public bool Controlled { get; init; } = true;

    /// <summary>The fixed opening that the outlet has without TankEdge.</summary>
    public double StaticOpening
    {
        get;
        init => field = Guard.Fraction(value);
    } = 1;

    /// <inheritdoc cref="Tank.StatedCeilingM3s"/>
    public double? StatedCeilingM3s
    {
        get;
        init => field = value is { } flow ? Guard.NotNegative(flow) : null;
    }
}
