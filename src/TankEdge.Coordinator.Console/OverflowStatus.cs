using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Records;
using TankEdge.Core.Tanks;
using TankEdge.Storage.History;

namespace TankEdge.Coordinator.ControlRoom;

internal sealed record WatchedOutfall(string TankId, Tank Tank, Outfall Outfall, SpillSighting Seen);

/// <summary>
/// Works out an outfall's record for the Storm Overflow Hub. The reports give the status. The times come from the
/// history, which outlasts a restart and a lost link; what the reports showed stands in until the records arrive.
/// </summary>
internal sealed class OverflowStatus(DiskHistory history, WatchedOutfall watched, DateTime now)
{
    private const int DaysBackMax = 372;

    // The newest samples wait at the edge for its next write.
    private static readonly TimeSpan SamplesLateMax = TimeSpan.FromMinutes(15);

    public StormOverflow Read()
    {
        SpillSighting seen = watched.Seen;
        (DateTime Start, DateTime End)? logged = LatestLogged();
        JournalRecord? lastKnown = seen.IsMonitored ? null : LastKnownSample();
        (DateTime Start, DateTime? End)? latest = LatestSpill(logged, lastKnown);
        (int status, DateTime? since) =
            !seen.IsMonitored ? (-1, Later(seen.MonitoredAt, lastKnown?.Utc))
            : latest is { End: null } running ? (1, Later(running.Start, seen.ReturnedAt))
            : (0, Later(Later(latest?.End, seen.ReturnedAt), MonitoredSince(latest?.End)));
        Outfall outfall = watched.Outfall;
        return new StormOverflow(
            outfall.Id,
            outfall.Company,
            outfall.ReceivingWater,
            status,
            Milliseconds(since),
            Milliseconds(latest?.Start),
            Milliseconds(latest?.End),
            outfall.Latitude,
            outfall.Longitude,
            Milliseconds(now) ?? 0
        );
    }

    private static long? Milliseconds(DateTime? utc) =>
        (utc - DateTime.UnixEpoch)?.Ticks / TimeSpan.TicksPerMillisecond;

    private static DateTime? Later(DateTime? one, DateTime? other) => one is null || other > one ? other : one;

    private static DateTime StartOf(JournalRecord record) =>
        record.Utc.AddSeconds(-Math.Clamp(record.DurationS ?? 0, 0, DaysBackMax * 86400.0));

    private (DateTime Start, DateTime? End)? LatestSpill(
        (DateTime Start, DateTime End)? logged,
        JournalRecord? lastKnown
    )
    {
        DateTime loggedEnd = logged?.End ?? DateTime.MinValue;
        if (watched.Seen.Spill is { } shown)
        {
            // A report shows a spill for a pause after its logged end, and may be late.
            bool isLogged = loggedEnd >= shown.Start - SamplesLateMax;
            if (!isLogged || (watched.Seen.IsMonitored && shown.End is null))
                return (TracedStart(shown.Start, loggedEnd), shown.End);
        }

        if (lastKnown is null)
            return logged;
        if (IsWet(lastKnown) && StartOf(lastKnown) > loggedEnd)
            return (TracedStart(lastKnown.Utc, loggedEnd), null);

        // An edge that loses its level logs the spill up to then. Only a lower level after that shows an end.
        bool hasEnded = lastKnown.Utc > loggedEnd && !IsWet(lastKnown);
        return logged is { } open && !hasEnded ? (open.Start, null) : logged;
    }

    private (DateTime Start, DateTime End)? LatestLogged() =>
        Backward(now, days: 31, (from, to) =>
                history.EventsOf([watched.TankId], from, to, RecordKind.Spill).Select(entry => entry.Record)
            )
            .FirstOrDefault()
            is { } spill
            ? (StartOf(spill), spill.Utc)
            : null;

    private bool IsWet(JournalRecord sample) => sample.LevelM >= watched.Tank.SpillLevelM;

    // Follows the samples back from a time in a spill, to the pause before it.
    private DateTime TracedStart(DateTime within, DateTime notBefore)
    {
        DateTime start = within;
        TimeSpan reach = SamplesLateMax;
        foreach (
            JournalRecord sample in Backward(within, days: 1, (from, to) => history.SamplesOf(watched.TankId, from, to))
        )
        {
            if (sample.Utc <= notBefore || start - sample.Utc > reach)
                break;
            reach = TimeSpan.FromSeconds(Tank.SpillPauseMaxS);
            if (IsWet(sample) && StartOf(sample) < start)
                start = StartOf(sample);
        }

        return start;
    }

    private JournalRecord? LastKnownSample()
    {
        HourSummary? last = HoursSince(null).LastOrDefault(hour => hour.LevelMaxM is not null);
        return last is null
            ? null
            : SamplesIn(last).LastOrDefault(sample => sample.LevelM is not null)
                ?? new JournalRecord
                {
                    Kind = RecordKind.Sample,
                    Utc = last.StartUtc,
                    UptimeS = 0,
                };
    }

    // The end of the latest break in the level's record. Null if there is none after a time.
    private DateTime? MonitoredSince(DateTime? after)
    {
        HourSummary[] hours = HoursSince(after);
        int broken = hours.Length - 2;
        while (
            broken >= 0
            && hours[broken].MonitoredS > 3600 - Tank.SpillPauseMaxS
            && hours[broken + 1].StartUtc == hours[broken].StartUtc.AddHours(1)
        )
        {
            broken--;
        }

        // The samples tell the minute: an edge's first one covers no time.
        HourSummary[] suspects = [.. hours.Skip(broken).Take(broken < 0 ? 1 : 2).Concat(hours.TakeLast(1))];
        DateTime? resumed = suspects
            .SelectMany(SamplesIn)
            .Where(sample => sample.LevelM is null || sample.DurationS == 0)
            .Max(sample => (DateTime?)sample.Utc);
        return resumed ?? (broken >= 0 ? hours[broken + 1].StartUtc : after ?? hours.FirstOrDefault()?.StartUtc);
    }

    private HourSummary[] HoursSince(DateTime? from) =>
        [
            .. history
                .HoursOf(watched.TankId, from ?? now.AddDays(-DaysBackMax), now.AddHours(1))
                .OrderBy(hour => hour.StartUtc),
        ];

    private IEnumerable<JournalRecord> SamplesIn(HourSummary hour) =>
        history.SamplesOf(watched.TankId, hour.StartUtc, hour.StartUtc.AddHours(1)).OrderBy(sample => sample.Utc);

    // The newest first, and no more files than the caller reads on for. A site's clock may be a little ahead.
    private static IEnumerable<JournalRecord> Backward(
        DateTime latest,
        int days,
        Func<DateTime, DateTime, IEnumerable<JournalRecord>> read
    ) =>
        Enumerable
            .Range(0, DaysBackMax / days)
            .Select(part => latest.AddMinutes(1).AddDays(-part * days))
            .SelectMany(to => read(to.AddDays(-days), to).OrderByDescending(record => record.Utc));
}
