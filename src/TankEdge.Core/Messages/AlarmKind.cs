using static TankEdge.Core.Messages.AlarmPriority;
using static TankEdge.Core.Messages.AlarmScopes;

namespace TankEdge.Core.Messages;

/// <summary>
/// What an edge or a coordinator can raise an alarm about. Each row is the one definition of its alarm: see
/// <see cref="AlarmCatalogue"/>. The numbers are stored in journals.
/// </summary>
public enum AlarmKind
{
    [Alarm(Tank, High, "The level is unknown", "The safe outputs apply. Check the sensor and its wiring.", 10, 60)]
    LevelUnusable = 0,

    [Alarm(Tank, Medium, "The level sensors disagree", "Clean the sensors and floats, and compare them.", 60, 60)]
    LevelsDisagree = 1,

    [Alarm(Tank, Medium, "A sensor has failed", "The tank's events name it. Check it and its wiring.", 60, 60)]
    SensorFault = 2,

    [Alarm(Tank, Medium, "The level is high", "In dry weather, check the outlet.", 10, 60)]
    HighLevel = 3,

    [Alarm(Tank, High, "The tank is spilling", "Check that its outlet passes what is asked.")]
    Overflow = 4,

    [Alarm(Outlet, High, "The valve is stuck", "It does not follow its command. Check the drive and the gate.")]
    ValveStuck = 5,

    [Alarm(Outlet, High, "The outlet is blocked", "Far too little flows out. Check it for rags.", 600, 60)]
    OutletBlocked = 6,

    [Alarm(Outlet, High, "A pump is running without water", "It must be switched off at the panel.", 10, 60)]
    DryRun = 7,

    [PumpFailed(1)]
    Pump1Failed = 8,

    [PumpFailed(2)]
    Pump2Failed = 9,

    [PumpFailed(3)]
    Pump3Failed = 10,

    [PumpFailed(4)]
    Pump4Failed = 11,

    [PumpFailed(5)]
    Pump5Failed = 12,

    [PumpFailed(6)]
    Pump6Failed = 13,

    [PumpFailed(7)]
    Pump7Failed = 14,

    [PumpFailed(8)]
    Pump8Failed = 15,

    [Alarm(Tank, High, "The strategy has failed", "The safe outputs apply. Check the site file.")]
    StrategyFailed = 16,

    [Alarm(Tank, High, "The outputs cannot be written", "Check the device, its wiring and its power.", 60, 60)]
    OutputsFailing = 17,

    [Alarm(Tank, Medium, "The link to the coordinator is down", "The tank runs alone. Check the link.", 300)]
    LinkDown = 18,

    [Alarm(Tank, Medium, "The journal cannot be written", "Control goes on. Check the disk.")]
    JournalFailing = 19,

    [Alarm(Tank, Low, "Records were lost", "The disk quota was reached, or a file was damaged. Check both.", 0, 3600)]
    RecordsLost = 20,

    [Alarm(Tank, Low, "The clock is not set", "Only the records' times are wrong. Check the time server.", 300)]
    ClockUnset = 21,

    [Alarm(Tank | Coordinator, Low, "A certificate expires within 30 days", "Renew it.")]
    CertificateExpiring = 22,

    [Alarm(
        Tank,
        Low,
        "The changed site file was refused",
        "The old settings run on. The log says why; new wiring needs a restart."
    )]
    SettingsRefused = 23,

    /// <summary>The site file gives each of these its name, text, priority and delays.</summary>
    [Alarm(Point, Medium, "One of the site's own points is beyond its limit", "Check it at the site.")]
    OwnPoint = 24,

    [Alarm(Coordinator, Medium, "The history cannot be written", "Check the disk.")]
    HistoryFailing = 25,

    [Alarm(Coordinator, Medium, "The planner has failed", "The plans come from equal-filling.")]
    PlannerFailing = 26,

    [Alarm(Coordinator, High, "Nothing is heard from a tank", "Check the box and its link.")]
    TanksSilent = 27,

    [Alarm(Coordinator, High, "Another coordinator is sending plans to this network", "Stop one of the two.")]
    OtherCoordinator = 28,

    [Alarm(Coordinator, Medium, "Plans do not reach a tank, or come too late", "Check the link.")]
    PlansNotTaken = 29,

    [Alarm(Tank, High, "The level has stopped changing", "Check the sensor, and that its PLC is running.", 0, 60)]
    LevelFrozen = 30,

    [Alarm(Tank, Medium, "The level is noisy", "Check the sensor for foam, rags and loose wires.", 0, 600)]
    LevelNoisy = 31,

    [Alarm(Tank, Medium, "The level drifts from the water balance", "Check its zero, then the meter.", 0, 3600)]
    LevelDrifting = 32,

    [Alarm(Tank, Medium, "The flow meter drifts from the water balance", "Clean it and the outlet.", 0, 3600)]
    MeterDrifting = 33,

    [Alarm(Tank, Low, "The rain gauge shows no rain in a storm", "Clean its funnel and check its wiring.", 0, 600)]
    GaugeDead = 34,

    [Alarm(Tank, High, "The level is high in dry weather", "Check the outlet, the inflow and the rain gauge.", 0, 60)]
    DryWeatherLevel = 35,

    [Alarm(Outlet, High, "A pump does not stop", "It runs without a command. Check its starter.")]
    PumpNotStopping = 36,

    [Alarm(Tank, High, "The mains supply has failed", "Check the supply, and that the generator runs.", 30)]
    MainsFailure = 37,

    [Alarm(Tank, Medium, "The river is above the weir", "It may flow in. Check the flap valve.", 60, 600)]
    RiverAboveWeir = 38,

    [Alarm(Coordinator, Medium, "A tank has other outlets than the network file lists", "Make the two files agree.")]
    OutletsDiffer = 39,

    [Alarm(Tank, Low, "The coordinator does not confirm records", "Check that it runs, and knows this id.", 300)]
    RecordsUnconfirmed = 40,

    [Alarm(Coordinator, High, "Two boxes use one id", "Switch off the one that is not at the tank.")]
    IdUsedTwice = 41,

    [Alarm(Coordinator, Medium, "A box uses an id that the network file lacks", "Add the tank, or correct its id.")]
    UnknownId = 42,

    [Alarm(Coordinator, Medium, "A clock is wrong", "Check the time server.")]
    ClockWrong = 43,

    [Alarm(Coordinator, Medium, "The history has a gap", "Lists, exports and returns show it until it is refilled.")]
    HistoryGap = 44,

    [Alarm(Coordinator, Medium, "A tank's site file differs from the network file", "Make the two files agree.")]
    TankDiffers = 45,

    [Alarm(Coordinator, Low, "The changed network file was refused", "The old settings run on.")]
    NetworkRefused = 46,

    [Alarm(Coordinator, High, "Call-outs cannot be delivered", "Check the mail server and the webhooks.")]
    CallOutFailing = 47,

    [Alarm(Coordinator, Low, "The forecast feed keeps failing", "Check the internet link and control.forecastFeed.")]
    ForecastFailing = 48,

    [Alarm(Tank, High, "The permit is broken", "Too little leaves. Check the outlet and its interlocks.", 600, 600)]
    PermitBroken = 49,
}
