using TankEdge.Core.Messages;
using TankEdge.Core.Runoff;
using TankEdge.Planning.Goals;

namespace TankEdge.Planning;

/// <summary>How the coordinator decides.</summary>
public enum NetworkStrategy
{
    /// <summary>Shares the free capacity downstream so that filling degrees even out.</summary>
    EqualFilling,

    /// <summary>SWMM rules that span tanks.</summary>
    NetworkRules,

    /// <summary>Optimises all outflows over the next hours.</summary>
    Predictive,

    /// <summary>Only watches and records: every tank decides for itself.</summary>
    None,

    /// <summary>Searches for the outflows that best satisfy the operator's goals over the next hours.</summary>
    FuzzyPredictive,
}

/// <summary>The network at one planning step.</summary>
/// <param name="Reports">By node index: the tank's fresh report, or null for a silent tank and for an overflow.</param>
/// <param name="StepS">The time between planning steps.</param>
public sealed record NetworkState(DateTime Utc, double StepS, IReadOnlyList<TankReport?> Reports)
{
    /// <summary>The time since the previous planning step, on a monotonic clock.</summary>
    public double ElapsedS { get; init; }

    /// <summary>The latest forecast that was supplied, however old.</summary>
    public RainForecast? Forecast { get; init; }

    /// <summary>Cancelled by the host when a solver's time is up.</summary>
    public CancellationToken Deadline { get; init; }

    internal RainSeries? FreshForecast(double staleAfterS) =>
        (Utc - Forecast?.IssuedUtc)?.TotalSeconds is >= -600 and var ageS && ageS <= staleAfterS
            ? Forecast?.Rain
            : null;
}

/// <summary>The set points that a planner wants for one tank, one for each step from now.</summary>
public sealed record Trajectory(SetPointKind Kind, IReadOnlyList<double> SetPoints, string Explanation)
{
    /// <summary>The length of a step, where it is not the time between planning steps.</summary>
    public double? StepS { get; init; }

    /// <summary>
    /// A second trajectory for the same edge, in mg/L. It is sent only if the edge reports a
    /// <see cref="TankReport.OxygenSetPointMgL"/>.
    /// </summary>
    public Trajectory? Oxygen { get; init; }
}

public interface INetworkPlanner
{
    /// <summary>Why the latest plan came from a simpler method; null if it did not.</summary>
    string? Trouble => null;

    /// <summary>When a gauge has had this much since the latest plan, the planner wants to plan before its next step.</summary>
    double RainThatCannotWaitMm => double.PositiveInfinity;

    /// <summary>How the decisions of the latest plan met their goals; none from a planner that has no goals.</summary>
    IReadOnlyList<Judgement> Judgements => [];

    /// <summary>Null from a planner that does not follow the interceptor.</summary>
    PlantOutlook? AtPlant => null;

    /// <summary>By node index: a trajectory, or null to leave the tank to itself.</summary>
    IReadOnlyList<Trajectory?> Plan(NetworkState state);
}
