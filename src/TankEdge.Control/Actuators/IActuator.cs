using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Actuators;

/// <summary>What the mode's owner wants of the outlet, as an opening.</summary>
internal readonly record struct Demand(Mode Mode, double Opening, Reason Reason, bool OverridesStartLevels = false);

/// <summary>A valve or a pump station.</summary>
internal interface IActuator
{
    /// <summary>Advances timers and checks feedback. Returns the opening as far as it is known.</summary>
    double Observe(Situation seen);

    Decision Drive(in Demand demand, in Allowed allowed, Situation seen);

    /// <summary>Lets go of the outlet, for the person at the panel.</summary>
    void Release(Situation seen);

    /// <summary>Goes straight to the safe state, and returns its opening.</summary>
    double MakeSafe();

    /// <summary>The command for one output, 0 to 1, or null to leave it alone.</summary>
    double? CommandFor(OutputPoint point);

    void Keep(StateArchive archive);
}
