using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Actuators;

/// <summary>What the mode's owner wants of the outlet, as an opening.</summary>
internal readonly record struct Demand(Mode Mode, double Opening, bool OverridesStartLevels)
{
    /// <summary>The least opening that the permit demands. The interlocks come after it.</summary>
    public OpeningLimit Permitted { get; init; }
}

/// <summary>The starts and the running time of an actuator's pumps, since the site was installed.</summary>
/// <param name="Switches">Changes whenever a pump starts or stops.</param>
internal readonly record struct PumpTotals(long Starts, long Switches, double RunS);

/// <summary>What moves one outlet: a valve or a pump station. All that the controller needs of it is here.</summary>
internal interface IActuator
{
    /// <summary>True if <see cref="Observe"/> tells the opening even while the commands go nowhere.</summary>
    bool KnowsOpening { get; }

    /// <summary>The opening that it will have once it has done as it was last told.</summary>
    double ExpectedOpening { get; }

    /// <summary>The opening that it keeps whatever it is told: that of a stuck valve, or of pumps on Hand.</summary>
    double UncommandedOpening { get; }

    /// <summary>The share of its capacity that could be used.</summary>
    double AvailableShare => 1;

    /// <summary>True while the floats that protect it contradict the level.</summary>
    bool DisputesLevel => false;

    /// <summary>
    /// True while it has nothing to go by, so that whatever is behind the heartbeat should take over.
    /// </summary>
    bool IsBlind => false;

    /// <summary>True while a meter misses most of one running pump's flow, or more.</summary>
    bool IsShortOfFlow => false;

    PumpTotals PumpTotals => default;

    /// <summary>Advances timers and checks feedback. Returns the opening as far as it is known.</summary>
    double Observe(Situation seen);

    /// <summary>Returns the opening that it commands.</summary>
    /// <param name="reason">The demand's. An interlock or a limit of the actuator may replace it.</param>
    double Drive(in Demand demand, in Allowed allowed, Situation seen, ref Reason reason);

    /// <summary>Sets the conditions of its own alarms.</summary>
    void FindAlarms(AlarmPanel alarms, Situation seen);

    /// <summary>Lets go of the outlet, for the person at the panel.</summary>
    void Release();

    /// <summary>Goes straight to the safe state, and returns its opening.</summary>
    double MakeSafe();

    /// <summary>After a restart, once the durable state is loaded.</summary>
    void Restart() { }

    /// <summary>After it has loaded the state of an actuator with other settings.</summary>
    /// <param name="wasShadow">True if that one's commands went nowhere.</param>
    void TakeOver(bool wasShadow);

    /// <summary>The command for one output, 0 to 1, or null to leave it alone.</summary>
    double? CommandFor(in OutputPoint point);

    /// <summary>True while the feedback contradicts that output's command.</summary>
    bool Doubts(in OutputPoint point);

    /// <summary>What must outlive a restart.</summary>
    void KeepDurable(StateArchive archive) { }

    /// <summary>All else that it remembers.</summary>
    void KeepTransient(StateArchive archive) { }
}
