namespace TankEdge.Core.Records;

/// <summary>The numbers are stored in journals.</summary>
public enum RecordKind
{
    /// <summary>The tank's state, at a steady interval. All other kinds are events.</summary>
    Sample = 0,

    /// <summary>The mode changed, or an interlock or an oxygen plan took hold or let go.</summary>
    Decision = 1,
    Alarm = 2,
    Spill = 3,
    Operator = 4,

    /// <summary>The edge started, stopped or took new settings.</summary>
    Lifecycle = 5,
}

/// <summary>What the coordinator has made of a wrong clock. The numbers are stored in histories.</summary>
public enum Dating
{
    /// <summary>The record has been given its true time.</summary>
    Corrected = 1,

    /// <summary>The two clocks disagreed, and nothing told which was right. The record has the edge's time.</summary>
    Doubted = 2,
}

/// <summary>One line of a tank's history. A value that is unknown, or has no meaning for the kind, is null.</summary>
public sealed record JournalRecord
{
    public required RecordKind Kind { get; init; }

    public required DateTime Utc { get; init; }

    /// <summary>Null unless a clock was found to be wrong.</summary>
    public Dating? Dating { get; init; }

    /// <summary>The edge's monotonic clock, from the start of the edge.</summary>
    public required double UptimeS { get; init; }

    /// <summary>Given by the journal as it stores the record: rising, from 1.</summary>
    public long Number { get; init; }

    /// <summary>
    /// Given by the journal: differs with each opening, so that a number is never mistaken for an older one.
    /// </summary>
    public long Epoch { get; init; }

    /// <summary>What it is about: an alarm's name, an operator's, an outlet's, or <c>aeration</c>.</summary>
    public string Subject { get; init; } = "";

    /// <summary>A mode, an alarm's state or a verdict.</summary>
    public string State { get; init; } = "";

    public string Text { get; init; } = "";

    public double? LevelM { get; init; }

    public double? OutflowM3s { get; init; }

    /// <summary>True in a sample whose outflow is a sound meter's, and not reckoned from level and opening.</summary>
    public bool? IsOutflowMetered { get; init; }

    public double? InflowM3s { get; init; }

    public double? Opening { get; init; }

    /// <summary>The rain since the previous sample.</summary>
    public double? RainMm { get; init; }

    /// <summary>The starts since the previous sample, of the pumps that the edge drives.</summary>
    public long? PumpStarts { get; init; }

    /// <summary>What spilled: since the previous sample, or in the whole of a spill.</summary>
    public double? OverflowM3 { get; init; }

    /// <summary>The time that the record covers, up to <see cref="Utc"/>.</summary>
    public double? DurationS { get; init; }

    /// <summary>The part of that time in which the level was known.</summary>
    public double? MonitoredS { get; init; }

    /// <summary>
    /// In a sample, the known values of the site's own points by name, and those of each of several outlets under names
    /// such as <c>throttle.opening</c>. Null if there are none.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Values { get; init; }
}
