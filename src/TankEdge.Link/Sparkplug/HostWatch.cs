namespace TankEdge.Link.Sparkplug;

/// <summary>
/// What a node knows of its primary host. A STATE that is older than an earlier one counts for nothing, also across
/// connections. That memory has two limits, so that a host whose clock was set back is not locked out.
/// </summary>
internal sealed class HostWatch
{
    private const long AheadMaxMs = 300_000;
    private const int OutdatedPingsMax = 4;

    private long latestMs;
    private long onlineSinceMs = -1;
    private HostState? outdated;
    private int outdatedPings;

    public bool IsOnline => onlineSinceMs >= 0;

    /// <summary>True while an outdated online STATE stands, and is not believed yet.</summary>
    public bool IsInDoubt => outdated is not null;

    /// <summary>True if the host has come, gone or started anew.</summary>
    public bool Hear(HostState state)
    {
        if (state.TimestampMs < latestMs)
        {
            outdated = state.IsOnline && !IsOnline ? state : null;
            return false;
        }

        long before = onlineSinceMs;
        latestMs = state.TimestampMs;
        onlineSinceMs = state.IsOnline ? latestMs : -1;
        outdated = null;
        outdatedPings = 0;
        return onlineSinceMs != before;
    }

    /// <summary>True if an outdated online STATE has now stood for so long that it is believed.</summary>
    public bool Ping()
    {
        if (outdated is not { } state || ++outdatedPings < OutdatedPingsMax)
            return false;
        latestMs = 0;
        return Hear(state);
    }

    /// <summary>At the end of a connection. A time that lies in the node's future is not worth remembering.</summary>
    public void Disconnect(long nowMs)
    {
        onlineSinceMs = -1;
        outdated = null;
        outdatedPings = 0;
        latestMs = latestMs > nowMs + AheadMaxMs ? 0 : latestMs;
    }
}
