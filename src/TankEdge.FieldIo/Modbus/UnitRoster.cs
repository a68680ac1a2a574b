namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Which units of one connection answer, and how fast. They take turns, so a silent one gets only a brief wait while
/// others have work to do. Thread-safe.
/// </summary>
internal sealed class UnitRoster(TimeProvider clock)
{
    private static readonly TimeSpan BriefestWait = TimeSpan.FromMilliseconds(200);

    // The unit may have come back slower than any that has been heard so far.
    private static readonly TimeSpan FullWaitEvery = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan FullWaitForUnheardEvery = TimeSpan.FromSeconds(30);
    private readonly Lock gate = new();
    private readonly Dictionary<byte, Entry> units = [];

    public bool IsSilent(byte unit)
    {
        lock (gate)
            return units.GetValueOrDefault(unit) is { IsSilent: true };
    }

    public bool HasAnswered(byte unit)
    {
        lock (gate)
            return units.GetValueOrDefault(unit) is { Slowest: not null };
    }

    public bool IsAnotherAnswering(byte unit)
    {
        lock (gate)
            return units.Any(other => other.Key != unit && !other.Value.IsSilent);
    }

    /// <summary>Ample for any unit that has been heard, and no longer than this one's timeout.</summary>
    public TimeSpan BriefWaitFor(ModbusUnit unit)
    {
        lock (gate)
        {
            TimeSpan slowest = units.Values.Max(entry => entry.Slowest) ?? TimeSpan.Zero;
            long ticks = Math.Max(3 * slowest.Ticks, BriefestWait.Ticks);
            return TimeSpan.FromTicks(Math.Min(ticks, unit.Timeout.Ticks));
        }
    }

    /// <summary>How long the unit's next request may take.</summary>
    public TimeSpan GrantWait(ModbusUnit unit)
    {
        lock (gate)
        {
            if (units.GetValueOrDefault(unit.Id) is not { IsSilent: true } entry || !IsAnotherAnswering(unit.Id))
                return unit.Timeout;
            if (
                clock.GetElapsedTime(entry.WaitedInFullAt)
                < (entry.Slowest is null ? FullWaitForUnheardEvery : FullWaitEvery)
            )
            {
                return BriefWaitFor(unit);
            }
            entry.WaitedInFullAt = clock.GetTimestamp();
            return unit.Timeout;
        }
    }

    public void NoteAnswer(byte unit, TimeSpan took)
    {
        lock (gate)
        {
            Entry entry = EntryOf(unit);
            entry.IsSilent = false;

            // One slow answer, such as the first after a start, is forgotten by and by.
            TimeSpan remembered = entry.Slowest.GetValueOrDefault() * 0.9;
            entry.Slowest = took > remembered ? took : remembered;
        }
    }

    public void NoteSilence(byte unit)
    {
        lock (gate)
        {
            Entry entry = EntryOf(unit);
            if (!entry.IsSilent)
                entry.WaitedInFullAt = clock.GetTimestamp();
            entry.IsSilent = true;
        }
    }

    private Entry EntryOf(byte unit) => units.TryGetValue(unit, out Entry? entry) ? entry : units[unit] = new Entry();

    private sealed class Entry
    {
        public bool IsSilent { get; set; }

        public TimeSpan? Slowest { get; set; }

        public long WaitedInFullAt { get; set; }
    }
}
