using TankEdge.Core.Field;

namespace TankEdge.Core.Messages;

/// <summary>What an edge did with a command.</summary>
public enum Verdict
{
    Accepted,

    /// <summary>Followed as far as the interlocks allow.</summary>
    Limited,
    Refused,
}

/// <summary>An edge's answer to a command.</summary>
public sealed record CommandEcho(long CoordinatorEpoch, long Number, Verdict Verdict, string Why);

/// <summary>The state of one tank, as its edge tells it to the coordinator.</summary>
public sealed record TankReport
{
    public required string TankId { get; init; }

    /// <summary>Differs with each start of the edge.</summary>
    public required long Boot { get; init; }

    /// <summary>Rises with each report of a boot, from 1.</summary>
    public required long Number { get; init; }

    public required DateTime Utc { get; init; }

    /// <summary>The edge's monotonic clock, from this boot.</summary>
    public double UptimeS { get; init; }

    public required Mode Mode { get; init; }

    /// <summary>Why the outputs are what they are, in a sentence.</summary>
    public required string Reason { get; init; }

    public Reading LevelM { get; init; }

    /// <summary>Measured where there is a meter, and otherwise from level and opening.</summary>
    public Reading OutflowM3s { get; init; }

    /// <summary>The opening that the edge commands.</summary>
    public Reading Opening { get; init; }

    /// <summary>The rain at the site's gauge since this boot.</summary>
    public Reading RainTotalMm { get; init; }

    /// <summary>The answer to the latest plan.</summary>
    public CommandEcho? PlanEcho { get; init; }

    /// <summary>The answer to the latest manual command.</summary>
    public CommandEcho? ManualEcho { get; init; }
}
