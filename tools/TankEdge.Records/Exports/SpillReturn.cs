using System.Diagnostics.CodeAnalysis;
using TankEdge.Analysis.Exports;
using TankEdge.Control.Spills;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Storage.History;

namespace TankEdge.Records.Exports;

/// <summary>One tank's spills in one calendar year, or in the part of it that its period covers.</summary>
/// <param name="Count">By the 12/24 method, begun afresh at <paramref name="From"/>.</param>
internal sealed record SpillReturn(
    string TankId,
    DateTime From,
    DateTime To,
    long Count,
    double Hours,
    double VolumeM3,
    double MonitoredShare
)
{
    public const string Measured = "measured";
    public const string Estimated = "estimated";

    /// <summary>The time for which there are no records, and in which spills may have gone uncounted.</summary>
    public double GapHours { get; init; }

    /// <summary>False if the level was never known, so that nothing can be said of spills.</summary>
    public bool IsKnown => MonitoredShare > 0 || Count > 0;

    /// <summary><c>measured</c>, or <c>estimated</c> if any spill had no weir. Null without a spill.</summary>
    public string? VolumeIs { get; init; }

    public string? DurationIs => DurationIsFor(VolumeIs);

    /// <summary>Without a weir, water that only stands at the crest cannot be told from a spill.</summary>
    [return: NotNullIfNotNull(nameof(volumeIs))]
    public static string? DurationIsFor(string? volumeIs) => volumeIs == Estimated ? "upper-bound" : volumeIs;

    public static IEnumerable<SpillReturn> Of(StoredRecords records, TankFacts facts) =>
        Of(records, ReturnPeriod.Of(records, facts.Tanks.Keys));

    public static IEnumerable<SpillReturn> Of(StoredRecords records, IEnumerable<ReturnPeriod> periods)
    {
        ILookup<string, JournalRecord> spills = records.SpillsFromStart.ToLookup(
            dated => dated.TankId,
            dated => dated.Record
        );
        ILookup<string, HourSummary> hours = records.Hours.ToLookup(entry => entry.TankId, entry => entry.Hour);
        ILookup<string, HistoryGap> gaps = records.Gaps.Where(gap => Moment.IsSet(gap.To)).ToLookup(gap => gap.TankId);
        foreach ((string tankId, DateTime first, DateTime last, IReadOnlyList<HistoryGap> silences) in periods)
        {
            for (int year = first.Year; year <= last.AddTicks(-1).Year; year++)
            {
                DateTime newYear = new(year, 1, 1, 0, 0, 0, DateTimeKind.Utc);
                DateTime from = first > newYear ? first : newYear;
                DateTime to = last.Year == year ? last : newYear.AddYears(1);
                double monitoredS = hours[tankId]
                    .Where(hour => hour.StartUtc.Year == year)
                    .Sum(hour => hour.MonitoredS);
                yield return Of(tankId, from, to, spills[tankId], monitoredS) with
                {
                    GapHours = gaps[tankId].Concat(silences).Sum(gap => HoursWithin(gap, from, to)),
                };
            }
        }
    }

    private static double HoursWithin(HistoryGap gap, DateTime from, DateTime to) =>
        Math.Max(((gap.To < to ? gap.To : to) - (gap.From > from ? gap.From.Value : from)).TotalHours, 0);

    /// <summary>A spill that runs over an end of the period is split by time.</summary>
    public static SpillReturn Of(
        string tankId,
        DateTime from,
        DateTime to,
        IEnumerable<JournalRecord> spills,
        double monitoredS
    )
    {
        SpillCounter counter = new();
        double periodS = (to - from).TotalSeconds;
        double spillingS = 0;
        double volumeM3 = 0;
        string? volumeIs = null;
        foreach (JournalRecord spill in spills.OrderBy(spill => spill.Utc))
        {
            double endS = (spill.Utc - from).TotalSeconds;
            double wholeS = spill.DurationS ?? 0;
            double startS = Math.Max(endS - wholeS, 0);
            double clippedEndS = Math.Min(endS, periodS);
            if (clippedEndS <= startS)
                continue;
            counter.Add(startS, clippedEndS);
            volumeIs = spill.State == Measured ? volumeIs ?? Measured : Estimated;
            spillingS = spillingS + clippedEndS - startS;
            volumeM3 = volumeM3 + ((spill.OverflowM3 ?? 0) * (clippedEndS - startS) / wholeS);
        }

        return new SpillReturn(
            tankId,
            from,
            to,
            counter.Count,
            spillingS / 3600,
            volumeM3,
            Math.Min(monitoredS / periodS, 1)
        )
        {
            VolumeIs = volumeIs,
        };
    }
}
