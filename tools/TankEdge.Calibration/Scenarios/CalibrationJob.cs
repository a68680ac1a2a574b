using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;

namespace TankEdge.Calibration.Scenarios;

/// <summary>All that a calibration file says, with the files that it names read.</summary>
internal sealed class CalibrationJob
{
    public required DreamSettings Sampling { get; init; }

    /// <summary>The keys that are fitted, with wildcards written out.</summary>
    public IReadOnlyList<string> Keys => [.. Template.Parameters.Select(parameter => parameter.Key)];

    /// <summary>The keys that are not fitted, though a parameter matches them.</summary>
    public required IReadOnlyList<string> Dropped { get; init; }

    public required ScenarioTemplate Template { get; init; }

    public required string Strategy { get; init; }

    public required IReadOnlyList<Period> Periods { get; init; }
}

/// <summary>A stretch of time, and what was observed in it.</summary>
/// <param name="IsHeldOut">True if it only validates.</param>
/// <param name="Rain">Null for the scenario's own.</param>
/// <param name="WarmUp">What passes before anything is compared.</param>
internal sealed record Period(
    string Name,
    Place Place,
    bool IsHeldOut,
    RainSeries? Rain,
    DateTime? From,
    DateTime? To,
    TimeSpan WarmUp
)
{
    /// <summary>By location.</summary>
    public IReadOnlyList<(string Id, Place Place, double VolumeM3)> Overflows { get; init; } = [];

    /// <summary>The standard deviation of each of those, as a share of it.</summary>
    public double OverflowError { get; init; }

    public IReadOnlyList<ObservedSeries> Series { get; init; } = [];
}

/// <param name="Figure">What the simulator calls it.</param>
/// <param name="Values">In the figure's unit, and in order of time.</param>
/// <param name="IndependentS">Values that are closer in time than this share their error.</param>
internal sealed record ObservedSeries(
    string Figure,
    Place Place,
    IReadOnlyList<(DateTime Utc, double Value)> Values,
    double IndependentS
);
