using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Loop;

/// <summary>
/// What happened at one place that can spill. What concerns an outlet is null where there is no tank.
/// </summary>
public sealed record LocationResult(double OverflowM3, double OverflowHours, string SpillsTo)
{
    /// <summary>The count by England's 12/24 method.</summary>
    public int Spills { get; init; }

    /// <summary>The calendar days, in UTC, with any overflow.</summary>
    public int SpillDays { get; init; }

    /// <summary>The time with the outlet under 1 % open while water stood in the tank or entered it.</summary>
    public double? ShutHours { get; init; }

    /// <summary>
    /// The time in which a flow was over 8 % short of the permit, or the tank overdue to be empty, less the first five
    /// minutes of each such stretch. Null without a permit.
    /// </summary>
    public double? PermitBrokenHours { get; init; }

    /// <summary>How often the valve set off, from rest or in the other direction.</summary>
    public long? ValveMoves { get; init; }

    /// <summary>The valve's whole way, in full strokes.</summary>
    public double? ValveStrokes { get; init; }

    public long? PumpStarts { get; init; }

    /// <summary>The share of the run spent in each mode.</summary>
    public IReadOnlyDictionary<Mode, double>? ModeShares { get; init; }
}

/// <summary>The outcome of a run. The property names are those of the command line's JSON.</summary>
public sealed record RunResult
{
    public required DateTime From { get; init; }

    public required DateTime To { get; init; }

    public double OverflowM3 => Locations.Values.Sum(location => location.OverflowM3);

    /// <summary>Rain less its losses, sewage, and what leaks in. In a SWMM model, all that enters the sewer.</summary>
    public required double InflowM3 { get; init; }

    public required double TreatedM3 { get; init; }

    /// <summary>How much more is in tanks, in pipes and on the ground at the end than at the start.</summary>
    public required double HeldM3 { get; init; }

    /// <summary>What evaporated or seeped from the tanks and pipes of a SWMM model; null without one.</summary>
    public double? VanishedM3 { get; init; }

    /// <summary>The water that is unaccounted for, as a share of the inflow.</summary>
    public double WaterBalanceError =>
        Math.Abs(InflowM3 - OverflowM3 - TreatedM3 - HeldM3 - (VanishedM3 ?? 0)) / Math.Max(InflowM3, 1);

    public long ValveMoves => Locations.Values.Sum(location => location.ValveMoves ?? 0);

    public long PumpStarts => Locations.Values.Sum(location => location.PumpStarts ?? 0);

    /// <summary>The planning steps at which the planner failed, and equal-filling stood in.</summary>
    public long FallbackSteps { get; init; }

    public required IReadOnlyDictionary<string, LocationResult> Locations { get; init; }

    /// <summary>How the decisions about the sewer and the plant met their goals. Null if none had goals.</summary>
    public IReadOnlyDictionary<string, GoalSummary>? Decisions { get; init; }

    /// <summary>Null in a scenario of hydraulics alone.</summary>
    public QualityResult? Quality { get; init; }

    /// <summary>This result of the plant, with what its coordinator has counted.</summary>
    public RunResult WithCountsOf(CoordinatorNode? coordinator) =>
        this with
        {
            FallbackSteps = coordinator?.FallbackSteps ?? 0,
            Decisions = coordinator?.GoalSummaries is { Count: > 0 } summaries ? summaries : null,
        };
}
