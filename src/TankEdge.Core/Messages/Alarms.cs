namespace TankEdge.Core.Messages;

/// <summary>What an edge can raise an alarm about.</summary>
public enum AlarmKind
{
    LevelUnusable,
    LevelsDisagree,
    SensorFault,
    HighLevel,
    Overflow,
    ValveStuck,
    OutletBlocked,
    DryRun,
    Pump1Failed,
    Pump2Failed,
    Pump3Failed,
    Pump4Failed,
    Pump5Failed,
    Pump6Failed,
    Pump7Failed,
    Pump8Failed,
    StrategyFailed,
    OutputsFailing,
    LinkDown,
    JournalFailing,
    RecordsLost,
    ClockUnset,
    CertificateExpiring,
    SettingsRefused,
}

/// <summary>The states of ISA-18.2. The numbers are stored in journals.</summary>
public enum AlarmState
{
    Normal = 0,
    Unacknowledged = 1,
    Acknowledged = 2,
    ReturnedUnacknowledged = 3,
    Shelved = 4,
    SuppressedByDesign = 5,
    OutOfService = 6,
}

public enum AlarmAction
{
    Acknowledge,
    Shelve,
    Unshelve,
    RemoveFromService,
    ReturnToService,
}

public readonly record struct AlarmStatus(AlarmKind Kind, AlarmState State);
