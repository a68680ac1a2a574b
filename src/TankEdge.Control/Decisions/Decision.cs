using TankEdge.Core.Messages;

namespace TankEdge.Control.Decisions;

/// <summary>The outcome of one cycle.</summary>
/// <param name="Opening">The valve's opening, or the share of the duty pumps' capacity that is to run: 0 to 1.</param>
public readonly record struct Decision(Mode Mode, double Opening, Reason Reason);

/// <summary>What a strategy, a plan or an operator asks for, before the interlocks.</summary>
internal readonly record struct Wish(SetPointKind Kind, double Value, Reason Reason)
{
    /// <summary>True if whoever asks also decides when pumps start, in place of the start levels.</summary>
    public bool OverridesStartLevels { get; init; }

    public bool IsValid =>
        Kind switch
        {
            SetPointKind.Outflow => Value is >= 0 and < double.PositiveInfinity,
            SetPointKind.Opening => Value is >= 0 and <= 1,
            _ => false,
        };

    public static Wish Outflow(double flowM3s, Reason reason) => new(SetPointKind.Outflow, flowM3s, reason);

    public static Wish Opening(double opening, Reason reason) => new(SetPointKind.Opening, opening, reason);
}
