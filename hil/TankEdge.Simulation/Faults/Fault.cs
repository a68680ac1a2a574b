using TankEdge.Core;
using TankEdge.Core.Field;

namespace TankEdge.Simulation.Faults;

/// <summary>What can go wrong. Each comment says what a fault's size means.</summary>
internal enum FaultKind
{
    /// <summary>The share of messages that are lost.</summary>
    MessageLoss,

    /// <summary>Seconds.</summary>
    MessageDelay,

    /// <summary>Each message comes again, up to so many seconds later.</summary>
    MessageDuplication,

    /// <summary>Each message takes up to so many seconds, at random.</summary>
    MessageReordering,

    /// <summary>Both ends notice.</summary>
    LinkCut,

    /// <summary>Nothing reaches the coordinator, and neither end notices.</summary>
    UplinkCut,

    /// <summary>Nothing reaches the edge, and neither end notices.</summary>
    DownlinkCut,
    EdgeCrash,

    /// <summary>
    /// A crash that also loses the writes of its last cycle, and after which the clock is at 1970 for ten minutes.
    /// </summary>
    PowerCut,
    BrokerCrash,
    CoordinatorCrash,

    /// <summary>Above 0 it started later than the first, otherwise earlier.</summary>
    SecondCoordinator,

    /// <summary>The share by which the clock runs fast.</summary>
    ClockDrift,

    /// <summary>Seconds.</summary>
    ClockJump,
    DiskFull,
    DiskFailing,

    /// <summary>Above 0 the device reports a failure, otherwise it stops answering.</summary>
    SensorDead,
    SensorFrozen,

    /// <summary>The standard deviation, as a share of the sensor's range.</summary>
    SensorNoisy,

    /// <summary>The drift in an hour, as a share of the sensor's range.</summary>
    SensorDrifting,
    ValveStuck,

    /// <summary>The pump's number, from 1.</summary>
    PumpTripped,

    /// <summary>No fault, but as hard on the interlocks: an operator asks for this opening.</summary>
    ManualOpening,

    /// <summary>The share of its range at which a level sensor saturates.</summary>
    SensorSaturated,

    /// <summary>The number that the device gives.</summary>
    SensorErrorCode,

    /// <summary>Half of the ripple's height, as a share of the sensor's range.</summary>
    SensorRipple,

    /// <summary>The share of the flow that is lost. Above 0 a wide opening clears it, otherwise nothing does.</summary>
    OutletBlocked,

    /// <summary>This and the next two: the pump's number, from 1.</summary>
    PumpRagged,
    PumpWelded,
    DriveFault,

    /// <summary>For the pumps alone. Above 0 a generator takes over.</summary>
    MainsLost,
    PlcStopped,
    PanelManual,
    RiverHigh,

    /// <summary>A second box reports under the tank's id.</summary>
    SpareBox,

    /// <summary>At its end the history is put back as it was at its start. Below 0 it is lost altogether.</summary>
    HistoryRestored,
}

/// <param name="TankId">Null for the broker and the coordinator, with its clock and disk.</param>
/// <param name="StartS">From the start of the run.</param>
internal sealed record Fault(
    FaultKind Kind,
    string? TankId,
    double StartS,
    double DurationS,
    double Size = 0,
    Input Sensor = Input.Level
)
{
    /// <summary>The outlet or the site's own point that the sensor belongs to, if any.</summary>
    public PointOwner? SensorOwner { get; init; }

    /// <summary>For a valve, a pump or an operator's command at a tank with several outlets: which one.</summary>
    public PointOwner? Outlet { get; init; }

    public InputPoint SensorPoint => new(Sensor) { Owner = SensorOwner };

    public double EndS => StartS + DurationS;

    public bool HitsSensor =>
        Kind
            is (>= FaultKind.SensorDead and <= FaultKind.SensorDrifting)
                or (>= FaultKind.SensorSaturated and <= FaultKind.SensorRipple);

    public bool HitsPump => Kind is FaultKind.PumpTripped or (>= FaultKind.PumpRagged and <= FaultKind.DriveFault);

    /// <summary>True for what happens outside the box and its link.</summary>
    public bool IsInField => Kind is >= FaultKind.SensorDead and <= FaultKind.RiverHigh and not FaultKind.ManualOpening;

    public override string ToString() =>
        Names.Of(Kind)
        + (HitsSensor ? $" ({SensorPoint})" : "")
        + (Outlet is null ? "" : $" ({Outlet.Name})")
        + (Size == 0 ? "" : FormattableString.Invariant($" of {Size:G3}"));
}
