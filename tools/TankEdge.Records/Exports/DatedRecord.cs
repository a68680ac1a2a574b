using TankEdge.Core.Records;

namespace TankEdge.Records.Exports;

/// <summary>How far a record's time can be trusted.</summary>
internal enum ClockState
{
    Set,

    /// <summary>
    /// Written under a clock that was wrong or not set, and dated from a true time of the same start.
    /// </summary>
    Corrected,
    Unset,

    /// <inheritdoc cref="Dating.Doubted"/>
    Doubted,
}

internal sealed record DatedRecord(string TankId, JournalRecord Record, ClockState Clock);
