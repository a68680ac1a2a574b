using TankEdge.Core.Messages;

namespace TankEdge.Control.Decisions;

/// <summary>The outcome of one cycle, for a tank or for one of its outlets.</summary>
/// <param name="Opening">The valve's opening, or the share of the duty pumps' capacity that is to run: 0 to 1.</param>
public readonly record struct Decision(Mode Mode, double Opening, Reason Reason);
