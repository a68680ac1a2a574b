using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>One pump's contacts.</summary>
internal record struct PumpContacts(Reading Running, Reading Fault, Reading Hand, Reading Auto);

/// <summary>What the controller knows of one outlet in one cycle.</summary>
internal sealed class OutletSituation
{
    public Reading MeteredOutflowM3s { get; set; }

    /// <summary>True while the meter shows nothing, and the level has proved it wrong.</summary>
    public bool IsMeterDead { get; set; }

    /// <summary>From the meter, or else from level and opening.</summary>
    public Reading OutflowM3s { get; set; }

    public Reading ValvePosition { get; set; }

    public Reading OpenLimit { get; set; }

    public Reading ClosedLimit { get; set; }

    /// <summary>A flow meter's running total.</summary>
    public Reading OutflowTotalM3 { get; set; }

    /// <summary>True while the alarm of a blockage stands, and the blockage still shows.</summary>
    public bool IsBlocked { get; set; }

    /// <summary>The opening as far as it is known: by feedback, or else as last commanded.</summary>
    public double Opening { get; set; }

    public PumpContacts[] Pumps { get; } = new PumpContacts[FieldInputs.PumpsMax];
}

/// <summary>
/// All that the controller knows in one cycle, validated and in SI units. Reused from cycle to cycle.
/// </summary>
internal sealed class Situation(int outlets, int ownPoints)
{
    /// <summary>The time since the previous cycle: finite and not negative.</summary>
    public double StepS { get; set; }

    /// <summary>The sum of all steps.</summary>
    public double UptimeS { get; set; }

    public DateTime Utc { get; set; }

    public Reading LevelM { get; set; }

    /// <summary>The lowest level that any working sensor gives, for dry-run protection.</summary>
    public Reading LowestLevelM { get; set; }

    /// <summary>Known even without a level: see <see cref="LevelMemory"/>.</summary>
    public double LevelAtLeastM { get; set; }

    /// <summary>What a float that is down tells of the level. Infinite without one.</summary>
    public double LevelAtMostM { get; set; } = double.PositiveInfinity;

    /// <summary>What the outlets have let out since the high float was up, over what the tank held then.</summary>
    public double DrainedSinceHighFloat { get; set; }

    /// <summary>True while the water has risen past the end of the sensor's range.</summary>
    public bool IsLevelOverRange { get; set; }

    /// <summary>True while the level is high, or was when it failed and cannot have fallen far since.</summary>
    public bool WasLastHigh { get; set; }

    public bool LevelsDisagree { get; set; }

    /// <summary>True while the water balance says that less leaves the tank than its outlets should pass.</summary>
    public bool IsBlockageSuspected { get; set; }

    /// <summary>True while an alarm says that the level is frozen, noisy or drifting, or a meter drifting.</summary>
    public bool IsLevelOrMeterSuspected { get; set; }

    /// <summary>True while an alarm says that the level is noisy.</summary>
    public bool IsLevelNoisy { get; set; }

    /// <summary>True while the water balance finds every level sensor frozen, though it may be in use.</summary>
    public bool IsLevelHeld { get; set; }

    /// <summary>True if the host could not write some output, as it said in the previous cycle.</summary>
    public bool IsWriteFailing { get; set; }

    /// <summary>The first wired input that is not usable, if any.</summary>
    public (InputPoint Point, Quality Quality)? BadInput { get; set; }

    /// <summary>From a meter behind all of several outlets.</summary>
    public Reading JointlyMeteredM3s { get; set; }

    /// <summary>Through all outlets together.</summary>
    public Reading OutflowM3s { get; set; }

    /// <summary>The rain of this cycle.</summary>
    public Reading RainMm { get; set; }

    /// <summary>The rain since the controller started.</summary>
    public Reading RainTotalMm { get; set; }

    public Reading DownstreamLevelM { get; set; }

    public Reading SewerFlowM3s { get; set; }

    /// <summary>Each float is on while the water is above it.</summary>
    public Reading HighFloat { get; set; }

    public Reading LowFloat { get; set; }

    public Reading PanelManual { get; set; }

    /// <summary>The panel's switch as it was last seen.</summary>
    public bool IsPanelOnManual { get; set; }

    public Reading MainsFailure { get; set; }

    public Reading GeneratorRunning { get; set; }

    /// <summary>From the tank's floor.</summary>
    public Reading RiverLevelM { get; set; }

    public OutletSituation[] Outlets { get; } = [.. Enumerable.Range(0, outlets).Select(_ => new OutletSituation())];

    /// <summary>In their own units.</summary>
    public Reading[] OwnPoints { get; } = new Reading[ownPoints];
}
