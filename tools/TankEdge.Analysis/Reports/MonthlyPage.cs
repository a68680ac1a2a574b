using System.Globalization;
using TankEdge.Core;
using TankEdge.Records.Monthly;
using static System.FormattableString;

namespace TankEdge.Analysis.Reports;

/// <summary>Lays out a monthly report for a reader who does not know the tool.</summary>
public static class MonthlyPage
{
    private const int GapsMax = 200;

    public static void Write(TextWriter output, MonthlyReport report) =>
        ReportPage.Write(
            output,
            Invariant($"{report.Network}: {report.From:MMMM yyyy}"),
            [
                new ReportParagraph(Headline(report), IsHeadline: true),
                new ReportParagraph(
                    $"The report runs from {Time(report.From)} to {Time(report.To)}. "
                        + (
                            IsRecordedInPart(report)
                                ? $"The records, and so the saving, reach only from {Time(report.RecordedFrom)} "
                                    + $"to {Time(report.RecordedTo)}. "
                                : ""
                        )
                        + "All times are UTC."
                ),
                .. Spills(report),
                .. report.Saving is { } saving ? AgainstFixedThrottles(saving) : [],
                .. Availability(report),
                .. AlarmsAndWear(report),
            ]
        );

    /// <summary>The month's result in a sentence or two.</summary>
    public static string Headline(MonthlyReport report) =>
        Invariant($"The tanks' spill count is {report.Tanks.Sum(tank => tank.Spills12h24h):N0} by the 12/24 method. ")
        + (
            report.Tanks.Any(tank => tank is { Spills12h24h: > 0, VolumeIs: "estimated" })
                ? "Without a weir, water that only stands at the crest counts too. "
                : ""
        )
        + (report.Gaps.Count > 0 ? "The records have gaps, so there may have been more. " : "")
        + report.Saving switch
        {
            null => "The saving is not estimated, because samples cover less than half of the time.",
            { FixedM3: < 0.5, OperatedM3: < 0.5 } =>
                "Fixed throttles would have spilled nothing on the recorded inflows.",
            var saving => Invariant($"Fixed throttles would have spilled about {Math.Abs(saving.SavedM3):N0} m³ ")
                + Invariant($"{(saving.SavedM3 < 0 ? "less" : "more")}, give or take {saving.ErrorM3:N0} m³")
                + (IsRecordedInPart(report) ? ", in the time that the records span." : "."),
        };

    private static bool IsRecordedInPart(MonthlyReport report) =>
        report.RecordedFrom > report.From || report.RecordedTo < report.To;

    private static string Time(DateTime? utc) => utc?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) ?? "";

    private static bool IsKnown(TankMonth tank) => tank.MonitoredPercent > 0 || tank.Spills12h24h > 0;

    private static string Figure(double? value, string format = "N0") =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    private static ReportTable Table<T>(
        string title,
        string[] headings,
        IEnumerable<T> rows,
        Func<T, string[]> cells
    ) => new(title, headings, [.. rows.Select(cells)]);

    private static ReportBlock[] Spills(MonthlyReport report) =>
        [
            new ReportHeading("Spills"),
            Table(
                "As the tanks recorded them",
                ["Tank", "12/24 count", "Hours", "Hours are", "Volume, m³", "Volume is"],
                report.Tanks,
                tank =>
                    [
                        tank.Id,
                        Figure(IsKnown(tank) ? tank.Spills12h24h : null),
                        Figure(IsKnown(tank) ? tank.SpillHours : null, "N1"),
                        tank.DurationIs,
                        Figure(IsKnown(tank) ? tank.VolumeM3 : null),
                        tank.VolumeIs,
                    ]
            ) with
            {
                Note =
                    "The first 12 hours of a spill count one, and so does each further 24 hours with any. "
                    + "Counts and hours come from the level. Without a weir, water within 1 cm of the crest counts as "
                    + "a spill, so both may be well above the truth. The volume is then the tank's own estimate, "
                    + "which may be well below it. "
                    + "A spill that is still running is left out.",
            },
        ];

    private static ReportBlock[] AgainstFixedThrottles(Saving saving) =>
        [
            new ReportHeading("Against fixed throttles"),
            new ReportParagraph(
                "Each tank's own inflow is worked out from its level and outflow, less what the tanks above it sent. "
                    + "The network is then run on those inflows at its fixed openings. While a tank without a weir is "
                    + "full, its inflow comes from the recorded rain, "
                    + "so its volume here differs from its own estimate. "
                    + "The difference is more certain than either volume, since an error in the inflow enters both."
            ),
            new BarChart("Overflow", "m³", [("Fixed throttles", saving.FixedM3), ("As operated", saving.OperatedM3)]),
            Table(
                "By place",
                ["Place", "Fixed throttles, m³", "As operated, m³", "Saved, m³"],
                saving.Places.Append(new PlaceSaving("All of these", saving.OperatedM3, saving.FixedM3)),
                place =>
                    [
                        place.Id,
                        Figure(place.FixedM3),
                        Figure(place.OperatedM3),
                        Figure((long)Math.Round(place.FixedM3 - place.OperatedM3)),
                    ]
            ),
            Table(
                "The error of the saving",
                ["If", "It moves by, m³"],
                saving.Doubts.Append(new SavingDoubt("Together", saving.ErrorM3)),
                doubt => [doubt.Cause, Figure(doubt.ErrorM3)]
            ) with
            {
                Note = "Together is the root of the sum of the squares. The percentages are assumed, not measured.",
            },
        ];

    private static ReportBlock[] Availability(MonthlyReport report) =>
        [
            new ReportHeading("Availability"),
            Table("Share of the time", ["Tank", "Level known, %", "Following the coordinator, %"], report.Tanks, tank =>
                [tank.Id, Figure(tank.MonitoredPercent, "N1"), Figure(tank.CoordinatedPercent, "N1")]
            ),
            report.Gaps.Count == 0
                ? new ReportParagraph("The history knows of no gap between its records.")
                : Table("Gaps in the records", ["Tank", "From", "To", "Cause"], report.Gaps.Take(GapsMax), gap =>
                    [gap.Tank, Time(gap.From), Time(gap.To), Names.Of(gap.Cause)]
                ) with
                {
                    HoldsWords = true,
                    Note =
                        "Spills in a gap are not counted."
                        + (
                            report.Gaps.Count > GapsMax ? $" These are the first {GapsMax} of {report.Gaps.Count}." : ""
                        ),
                },
        ];

    private static ReportBlock[] AlarmsAndWear(MonthlyReport report) =>
        [
            new ReportHeading("Alarms and wear"),
            report.Alarms.Count == 0
                ? new ReportParagraph("No tank raised an alarm.")
                : Table("Alarms", ["Alarm", "Times raised"], report.Alarms, alarm =>
                    [$"{alarm.Tank}: {alarm.Alarm}", Figure(alarm.Count)]
                ),
            Table("Wear", ["Tank", "Valve moves", "Full strokes", "Pump starts"], report.Tanks, tank =>
                [tank.Id, Figure(tank.ValveMoves), Figure(tank.ValveStrokes, "N1"), Figure(tank.PumpStarts)]
            ) with
            {
                Note =
                    "Moves and strokes come from the commanded opening in the samples, and miss what lies between two. "
                    + "Several outlets count as one. Pump starts are the edge's own count.",
            },
        ];
}
