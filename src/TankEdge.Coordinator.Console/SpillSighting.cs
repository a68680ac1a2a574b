using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>What this start of the coordinator has seen of one tank's overflow. The default has seen nothing.</summary>
/// <param name="IsMonitored">True while a fresh report has a good level.</param>
/// <param name="MonitoredAt">The latest time at which that was so.</param>
/// <param name="ReturnedAt">When it became so again after a break.</param>
/// <param name="Spill">The latest one that the reports have shown, without an end while it runs.</param>
internal readonly record struct SpillSighting(
    bool IsMonitored,
    DateTime? MonitoredAt,
    DateTime? ReturnedAt,
    (DateTime Start, DateTime? End)? Spill
)
{
    /// <param name="fresh">Null while the tank is out of reach.</param>
    public SpillSighting After(TankReport? fresh, DateTime now)
    {
        if (fresh is not { LevelM.IsGood: true })
            return this with { IsMonitored = false };

        // A spill that is seen after a break may be another one. The history tells.
        (DateTime Start, DateTime? End)? spill = (fresh.Spills.IsSpilling, Spill) switch
        {
            (true, { End: null }) when IsMonitored => Spill,
            (true, _) => (now, null),
            (false, { End: null } running) => (running.Start, MonitoredAt),
            _ => Spill,
        };
        return new SpillSighting(true, now, IsMonitored || MonitoredAt is null ? ReturnedAt : now, spill);
    }
}
