using TankEdge.Core.Records;

namespace TankEdge.Records.Exports;

/// <summary>How far a record's time can be trusted.</summary>
internal enum ClockState
{
    Set,

    /// <summary>Written before the clock was set, and dated back from a later record of the same start.</summary>
    Corrected,
    Unset,
}

internal sealed record DatedRecord(string TankId, JournalRecord Record, ClockState Clock);
