using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Rules;

/// <summary>One tank as the rules see it. Its owner sets the readings before each evaluation.</summary>
public sealed class RuleTank(Tank tank)
{
    public Tank Tank => tank;

    /// <summary>What the rules may call the tank and its outlet.</summary>
    public required IReadOnlyList<string> Names { get; init; }

    /// <summary>What they may call its rain gauge; none if it has no gauge.</summary>
    public IReadOnlyList<string> GaugeNames { get; init; } = [];

    /// <summary>False for a tank that the rules may look at but not drive.</summary>
    public bool IsDriven { get; init; } = true;

    public Reading LevelM { get; set; }

    public Reading InflowM3s { get; set; }

    public Reading OutflowM3s { get; set; }

    /// <summary>A running total, which may start again from zero.</summary>
    public Reading RainTotalMm { get; set; }

    /// <summary>For a tank with several outlets, the outflow of each, in their order.</summary>
    public IList<Reading> OutletFlowsM3s { get; } = new Reading[tank.Outlet.Parts.Count];

    /// <summary>A site's own points.</summary>
    internal IReadOnlyList<OwnPoint> Points { get; init; } = [];

    /// <summary>One for each of <see cref="Points"/>.</summary>
    internal IReadOnlyList<Reading> PointReadings { get; set; } = [];
}

/// <summary>What the rules want of one tank.</summary>
/// <param name="Rule">The rule that acted in the latest evaluation; null if none did, and the opening stays.</param>
/// <param name="IsBlind">True if none acted while one could not be decided, for want of a reading.</param>
public readonly record struct RuleOutcome(double Opening, string? Rule, bool IsBlind);
