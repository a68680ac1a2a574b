using TankEdge.Analysis.Exports;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Tanks;
using TankEdge.Records.Exports;
using TankEdge.Storage.History;

namespace TankEdge.Records.Monthly;

/// <summary>One tank's month, as its edge recorded it. What needs samples is null once they are gone.</summary>
/// <param name="Spills12h24h">Begun afresh with the month.</param>
/// <param name="VolumeIs"><c>measured</c> at a weir, or else <c>estimated</c>.</param>
public sealed record TankMonth(
    string Id,
    long Spills12h24h,
    double SpillHours,
    double VolumeM3,
    string VolumeIs,
    double MonitoredPercent
)
{
    /// <summary><c>measured</c> at a weir, or else <c>upper-bound</c>. That holds for the count too.</summary>
    public string DurationIs => SpillReturn.DurationIsFor(VolumeIs);

    /// <summary>The share of the sampled time in which it followed the coordinator.</summary>
    public double? CoordinatedPercent { get; init; }

    public long? ValveMoves { get; init; }

    public double? ValveStrokes { get; init; }

    public long? PumpStarts { get; init; }
}

/// <summary>How often one alarm of one tank was raised.</summary>
public sealed record AlarmCount(string Tank, string Alarm, int Count);

/// <param name="From">Null if nothing earlier is there either.</param>
public sealed record RecordGap(string Tank, DateTime? From, DateTime To, GapCause Cause);

/// <summary>A network's month, from its coordinator's history. The property names are those of the JSON.</summary>
/// <param name="From">With <paramref name="To"/>, the month as far as it has passed.</param>
/// <param name="Saving">Null if the samples cover less than half of the tanks' time.</param>
public sealed record MonthlyReport(
    string Network,
    DateTime From,
    DateTime To,
    IReadOnlyList<TankMonth> Tanks,
    IReadOnlyList<RecordGap> Gaps,
    IReadOnlyList<AlarmCount> Alarms,
    Saving? Saving
)
{
    // A storm at the end of the month before leaves other volumes under fixed throttles.
    private static readonly TimeSpan WarmUp = TimeSpan.FromDays(2);

    /// <summary>
    /// With <see cref="RecordedTo"/>, the part of the month that the records span. The saving is for that part.
    /// </summary>
    public DateTime RecordedFrom { get; init; }

    public DateTime RecordedTo { get; init; }

    /// <param name="month">Any time in it. Months are those of UTC.</param>
    /// <exception cref="InputException">The folder holds no history of these tanks in that month.</exception>
    public static MonthlyReport Of(Network network, string folder, DateTime month, ProblemList problems)
    {
        DateTime first = new(month.Year, month.Month, 1, 0, 0, 0, DateTimeKind.Utc);
        StoredRecords records = new(folder, null, first, first.AddMonths(1), problems);
        bool IsListed(string id) => network.IndexOf(id) is >= 0 and var node && network.Nodes[node].Tank is not null;
        ILookup<string, HourSummary> hours = records
            .Hours.Where(entry => IsListed(entry.TankId))
            .ToLookup(entry => entry.TankId, entry => entry.Hour);
        if (hours.Count == 0)
        {
            throw new InputException(
                new Place(folder),
                FormattableString.Invariant($"There is no record of a tank of {network.Id} in {first:yyyy-MM}."),
                "Name another month with --month, or this network's history with --history."
            );
        }

        HistoryGap[] gaps = [.. records.Gaps.Where(gap => IsListed(gap.TankId))];
        DateTime[] starts = [.. hours.SelectMany(tank => tank).Select(hour => hour.StartUtc)];
        DateTime from = starts.Concat(gaps.Select(gap => gap.From > first ? gap.From.Value : first)).Min();
        DateTime to = gaps.Select(gap => gap.To < records.To ? gap.To : records.To)
            .Append(starts.Max().AddHours(1))
            .Max();
        (Saving? saving, Dictionary<string, DutyTally> duties) = ReadSamples(network, records, from, to);
        ILookup<string, JournalRecord> spills = records.SpillsFromStart.ToLookup(
            dated => dated.TankId,
            dated => dated.Record
        );
        ReturnPeriod[] periods =
        [
            .. ReturnPeriod.Of(records, network.Tanks.Select(node => node.Id)).Where(period => IsListed(period.TankId)),
        ];
        DateTime end = periods.Select(period => period.To).DefaultIfEmpty(to).Max();
        return new MonthlyReport(
            network.Id,
            first,
            end,
            [
                .. network.Tanks.Select(node =>
                    MonthOf(
                        node.Tank,
                        SpillReturn.Of(
                            node.Id,
                            first,
                            end,
                            spills[node.Id],
                            hours[node.Id].Sum(hour => hour.MonitoredS)
                        ),
                        duties[node.Id]
                    )
                ),
            ],
            [
                .. gaps.Concat(periods.SelectMany(period => period.Silences))
                    .Select(gap => new RecordGap(gap.TankId, gap.From, gap.To, gap.Cause)),
            ],
            [.. AlarmsIn(records).Where(alarm => IsListed(alarm.Tank))],
            saving
        )
        {
            RecordedFrom = from,
            RecordedTo = to < end ? to : end,
        };
    }

    private static (Saving?, Dictionary<string, DutyTally>) ReadSamples(
        Network network,
        StoredRecords records,
        DateTime from,
        DateTime to
    )
    {
        DateTime start = from - WarmUp;
        int StepAt(DateTime utc) => (int)Math.Ceiling((utc - start).TotalSeconds / TankCourse.StepS);
        TankCourse?[] courses =
        [
            .. network.Nodes.Select(node => node.Tank is { } tank ? new TankCourse(tank, start, StepAt(to)) : null),
        ];
        Dictionary<string, DutyTally> duties = network.Tanks.ToDictionary(node => node.Id, _ => new DutyTally());
        DateTime last = from;
        foreach (
            (string tankId, JournalRecord sample, _) in records.Within(start, to.AddSeconds(TankCourse.StepS)).Samples
        )
        {
            if (!duties.TryGetValue(tankId, out DutyTally? duty))
                continue;
            courses[network.IndexOf(tankId)]?.Add(sample);
            last = sample.Utc > last ? sample.Utc : last;
            if (sample.Utc >= from && sample.Utc < to)
                duty.Add(sample);
        }

        // The period ends with a whole hour, and the records may end within it.
        int steps = StepAt(last < to && last.AddHours(1) >= to ? last : to);
        return (Saving.Of(network, courses, start, StepAt(from), steps), duties);
    }

    private static TankMonth MonthOf(Tank? tank, SpillReturn spills, DutyTally duty)
    {
        bool isSampled = duty.SampledS > 0;
        bool isPumped = tank?.Outlet.Kind == OutletKind.Pumps;
        return new TankMonth(
            spills.TankId,
            spills.Count,
            spills.Hours,
            spills.VolumeM3,
            tank?.Weir is null ? SpillReturn.Estimated : SpillReturn.Measured,
            spills.MonitoredShare * 100
        )
        {
            CoordinatedPercent = isSampled ? duty.CoordinatedS / duty.SampledS * 100 : null,
            ValveMoves = isSampled && !isPumped ? duty.Moves : null,
            ValveStrokes = isSampled && !isPumped ? duty.Strokes : null,
            PumpStarts = isSampled ? duty.PumpStarts : null,
        };
    }

    private static IEnumerable<AlarmCount> AlarmsIn(StoredRecords records) =>
        records
            .Events.Where(dated =>
                dated.Record.Kind == RecordKind.Alarm && dated.Record.State == Names.Of(AlarmState.Unacknowledged)
            )
            .CountBy(dated => (dated.TankId, dated.Record.Subject))
            .Select(alarm => new AlarmCount(alarm.Key.TankId, alarm.Key.Subject, alarm.Value))
            .OrderByDescending(alarm => alarm.Count);
}
