using TankEdge.Core;
using TankEdge.Core.Records;
using TankEdge.Files.Tables;
using TankEdge.Records.Exports;
using TankEdge.Storage.History;

namespace TankEdge.Analysis.Exports;

public enum ExportKind
{
    Samples,

    /// <summary>Decisions, alarms, spills, operators' actions, starts and stops.</summary>
    Events,
    Hours,
    Spills,

    /// <summary>For each tank and year: the 12/24 count, hours, volume, and the share of time monitored.</summary>
    Return,

    /// <summary>The samples of a site's own points and of each of several outlets, a row for each value.</summary>
    Points,

    /// <summary>The times for which a tank has no records.</summary>
    Gaps,

    /// <summary>For each tank and year, the columns of England's return of event duration monitoring.</summary>
    Edm,

    /// <summary>For each tank and month, the calendar days and the hours of filling and of overflow.</summary>
    Months,
}

public static class CsvExport
{
    public static void Write(StoredRecords records, ExportKind kind, TextWriter output) =>
        Write(records, kind, output, new TankFacts());

    public static void Write(StoredRecords records, ExportKind kind, TextWriter output, TankFacts facts)
    {
        (string header, IEnumerable<object?[]> rows) = kind switch
        {
            ExportKind.Samples => (
                "tank,time,clock,mode,levelM,inflowLps,outflowLps,opening,rainMm,overflowM3,reason",
                records.Samples.Select(SampleRow)
            ),
            ExportKind.Events => ("tank,time,clock,kind,subject,state,levelM,text", records.Events.Select(EventRow)),
            ExportKind.Points => ("tank,time,clock,name,value", records.Samples.SelectMany(PointRows)),
            ExportKind.Hours => (
                "tank,start,samples,levelMinM,levelMeanM,levelMaxM,outflowLps,rainMm,overflowM3,monitoredS",
                records.Hours.Select(HourRow)
            ),
            ExportKind.Spills => (
                "tank,start,end,clock,minutes,volumeM3,volumeIs,rainMm,dryDay,passedLps,permitLps,passForwardMet,"
                    + "passedIs,durationIs",
                FlaggedSpill.Of(records, facts).Select(SpillRow)
            ),
            ExportKind.Edm => (EdmReturn.Header, EdmReturn.Rows(records, facts)),
            ExportKind.Months => (TankActivity.Header, TankActivity.Rows(records, facts)),
            ExportKind.Gaps => (
                "tank,from,to,cause",
                records
                    .Gaps.Concat(ReturnPeriod.Of(records, facts.Tanks.Keys).SelectMany(period => period.Silences))
                    .Select(gap => (object?[])[gap.TankId, gap.From, gap.To, Names.Of(gap.Cause)])
            ),
            _ => (
                "tank,from,to,spills12h24h,spillHours,volumeM3,monitoredPercent,gapHours,volumeIs,durationIs",
                SpillReturn.Of(records, facts).Select(ReturnRow)
            ),
        };
        using SheetWriter sheet = new(output, header);
        foreach (object?[] row in rows.Concat(records.Gaps.Select(gap => GapRow(gap, kind)).OfType<object?[]>()))
            sheet.Row(row);
    }

    internal static string? YesOrNo(bool? verdict) => verdict is { } isSo ? (isSo ? "yes" : "no") : null;

    // A sheet that is handed on must itself say that it is not whole, so each gap gets a row at its end.
    private static object?[]? GapRow(HistoryGap gap, ExportKind kind)
    {
        const string Gap = "gap";
        DateTime start = gap.From ?? gap.To;
        return kind switch
        {
            ExportKind.Samples => [gap.TankId, start, null, Gap, null, null, null, null, null, null, gap.Text],
            ExportKind.Events => [gap.TankId, start, null, Gap, null, Names.Of(gap.Cause), null, gap.Text],
            ExportKind.Points => [gap.TankId, start, Gap, null, null],
            ExportKind.Hours => [gap.TankId, start, 0, null, null, null, null, null, null, 0],
            ExportKind.Spills => [gap.TankId, gap.From, gap.To, null, null, null, Gap, .. new object?[7]],
            _ => null,
        };
    }

    private static object?[] SampleRow(DatedRecord dated)
    {
        JournalRecord at = dated.Record;
        return
        [
            dated.TankId,
            at.Utc,
            Names.Of(dated.Clock),
            at.State,
            at.LevelM,
            at.InflowM3s * 1000,
            at.OutflowM3s * 1000,
            at.Opening,
            at.RainMm,
            at.OverflowM3,
            at.Text,
        ];
    }

    private static IEnumerable<object?[]> PointRows(DatedRecord dated) =>
        dated.Record.Values?.Select(value =>
            (object?[])[dated.TankId, dated.Record.Utc, Names.Of(dated.Clock), value.Key, value.Value]
        )
        ?? [];

    private static object?[] EventRow(DatedRecord dated)
    {
        JournalRecord at = dated.Record;
        return
        [
            dated.TankId,
            at.Utc,
            Names.Of(dated.Clock),
            Enum.IsDefined(at.Kind) ? Names.Of(at.Kind) : "unknown",
            at.Subject,
            at.State,
            at.LevelM,
            at.Text,
        ];
    }

    private static object?[] HourRow((string TankId, HourSummary Hour) entry)
    {
        HourSummary hour = entry.Hour;
        return
        [
            entry.TankId,
            hour.StartUtc,
            hour.Samples,
            hour.LevelMinM,
            hour.LevelMeanM,
            hour.LevelMaxM,
            hour.OutflowM3s * 1000,
            hour.RainMm,
            hour.OverflowM3,
            hour.MonitoredS,
        ];
    }

    private static object?[] SpillRow(FlaggedSpill spill)
    {
        (string tankId, JournalRecord record, ClockState clock) = spill.Dated;
        return
        [
            tankId,
            spill.Start,
            record.Utc,
            Names.Of(clock),
            record.DurationS / 60,
            record.OverflowM3,
            record.State,
            spill.RainMm,
            YesOrNo(spill.IsOnDryDay),
            spill.PassedLps,
            spill.PermitLps,
            YesOrNo(spill.MetPassForward),
            spill.PassedIs,
            SpillReturn.DurationIsFor(record.State),
        ];
    }

    private static object?[] ReturnRow(SpillReturn year) =>
        [
            year.TankId,
            year.From,
            year.To,
            year.IsKnown ? year.Count : null,
            year.IsKnown ? year.Hours : null,
            year.IsKnown ? year.VolumeM3 : null,
            year.MonitoredShare * 100,
            year.GapHours,
            year.VolumeIs,
            year.DurationIs,
        ];
}
