using TankEdge.Core.Messages;

namespace TankEdge.Control.Decisions;

/// <summary>What a strategy, a plan or an operator asks for, before the interlocks.</summary>
internal readonly record struct SetPoint(SetPointKind Kind, double Value, Reason Reason)
{
    /// <summary>True if whoever asks also decides when pumps start, in place of the start levels.</summary>
    public bool OverridesStartLevels { get; init; }

    /// <summary>True if it is meant for one outlet alone. Otherwise an outflow is that of the whole tank.</summary>
    public bool IsForOutlet { get; init; }

    public bool IsValid =>
        Kind switch
        {
            SetPointKind.Outflow => Value is >= 0 and < double.PositiveInfinity,
            SetPointKind.Opening => Value is >= 0 and <= 1,
            _ => false,
        };

    public static SetPoint Outflow(double flowM3s, Reason reason) => new(SetPointKind.Outflow, flowM3s, reason);

    public static SetPoint Opening(double opening, Reason reason) => new(SetPointKind.Opening, opening, reason);
}
