namespace TankEdge.Core.Messages;

/// <summary>The quantity that a set point fixes. The numbers are stored in journals.</summary>
public enum SetPointKind
{
    /// <summary>In m³/s.</summary>
    Outflow = 0,

    /// <summary>From 0, shut, to 1.</summary>
    Opening = 1,

    /// <summary>Dissolved oxygen at a treatment plant, in mg/L. A site without aeration refuses it.</summary>
    Oxygen = 2,
}

/// <summary>
/// Something that the coordinator tells one edge. It arrives from the network, so nothing in it is trusted: the edge
/// checks each field.
/// </summary>
public abstract record EdgeCommand
{
    /// <summary>Higher with each start of the coordinator.</summary>
    public required long CoordinatorEpoch { get; init; }

    /// <summary>Rises with each command of an epoch.</summary>
    public required long Number { get; init; }

    /// <summary>The <see cref="TankReport.Boot"/> of the report that this answers.</summary>
    public required long EdgeBoot { get; init; }

    /// <summary>
    /// The <see cref="TankReport.Number"/> of that report. The edge counts the command's age from it.
    /// </summary>
    public required long AnswersReport { get; init; }
}

/// <summary>A short trajectory of set points that holds until its lease ends.</summary>
public sealed record Plan : EdgeCommand
{
    public const int SetPointsMax = 288;

    /// <summary>How long the plan holds, counted from the report that it answers.</summary>
    public required double LeaseS { get; init; }

    public required SetPointKind Kind { get; init; }

    /// <summary>How long each set point holds. The last one holds until the lease ends.</summary>
    public required double StepS { get; init; }

    public required IReadOnlyList<double> SetPoints { get; init; }

    /// <summary>Why, in a sentence for the operator.</summary>
    public string Explanation { get; init; } = "";

    /// <inheritdoc cref="ManualCommand.OutletId"/>
    public string? OutletId { get; init; }
}

/// <summary>Something that a person asked for. The edge's journal keeps who, what, and the answer.</summary>
public abstract record OperatorCommand : EdgeCommand
{
    /// <summary>
    /// Stands for the coordinator's epoch on a command that a SCADA gave straight to the edge. Such a command needs no
    /// address, and its operator's name holds a colon, as in <c>scada:olga</c>, which no console user's does.
    /// </summary>
    public const long LocalEpoch = -1;

    public required string Operator { get; init; }
}

public sealed record AlarmCommand : OperatorCommand
{
    public required AlarmKind Alarm { get; init; }

    /// <inheritdoc cref="AlarmStatus.Subject"/>
    public string? Subject { get; init; }

    public required AlarmAction Action { get; init; }

    /// <summary>How long to shelve.</summary>
    public double DurationS { get; init; }
}

/// <summary>An operator's set point, which holds for a stated time.</summary>
public sealed record ManualCommand : OperatorCommand
{
    /// <summary>0 hands the tank back to automatic control.</summary>
    public required double DurationS { get; init; }

    public SetPointKind Kind { get; init; } = SetPointKind.Opening;

    public double Value { get; init; }

    /// <summary>
    /// One of the tank's several outlets. Null is for the whole tank: each outlet then takes the opening, or they share
    /// the outflow.
    /// </summary>
    public string? OutletId { get; init; }
}
