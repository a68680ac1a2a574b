using TankEdge.Core.Records;

namespace TankEdge.Tests.Records.Exports;

public sealed class ComplianceExportTests : IDisposable
{
    private const string OneTank = """
        kind: network
        version: 1
        id: small
        company: =Water
        history: {folder: history}
        tanks:
          T1: {drainsTo: plant, depthM: 5, volumeM3: 1000, outlet: {openFlowLps: 100}, permit: {passForwardLps: 50}}
        outfalls:

        """;

    private const string Outfall = "  T1: {id: W001, site: Mill Lane, receivingWater: River Ash, fillingLevelM: 2}";

    private static readonly DateTime Start = new(2024, 6, 29, 0, 0, 0, DateTimeKind.Utc);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0.25, 0, "0.25 yes")]
    [InlineData(0.3, 0, "0.3 no")]
    [InlineData(0.2, 4, "0.2 yes")]
    [InlineData(0.2, 5, "0.2 ")]
    [InlineData(0.3, 5, "0.3 no")]
    public async Task A_day_is_dry_up_to_a_quarter_millimetre_if_the_gauge_worked_for_44_of_48_hours(
        double rainMm,
        int hoursWithoutGauge,
        string expected
    )
    {
        Store(rainMm, hoursWithoutGauge);
        Assert.Equal(expected, string.Join(' ', Assert.Single(await ExportAsync("spills"))[7..9]));
    }

    [Theory]
    [InlineData("0", true, "48 50 no measured upper-bound")]
    [InlineData("4", true, "48 50 yes measured upper-bound")]
    [InlineData("4", null, "48 50  estimated upper-bound")]
    public async Task The_mean_flow_in_a_spill_is_held_against_the_permit_if_it_was_metered(
        string tolerance,
        bool? isMetered,
        string expected
    )
    {
        Store(isMetered: isMetered);
        Assert.Equal(
            expected,
            string.Join(' ', Assert.Single(await ExportAsync("spills", "--flow-tolerance", tolerance))[9..])
        );
    }

    [Fact]
    public async Task The_edm_return_names_the_outfall_as_text_and_gives_the_duration_in_hours_minutes_and_seconds()
    {
        Store();
        Assert.Equal(
            "W001|'=Water|Mill Lane|||||River Ash|26:30:00|2||2024|100|no|upper-bound",
            string.Join('|', Assert.Single(await ExportAsync("edm"))[3..])
        );
    }

    [Fact]
    public async Task Days_and_hours_of_filling_and_overflow_are_split_where_the_month_ends()
    {
        Store();

        // Each sample stands for the quarter of an hour before it, and counts in the hour of its own time.
        Assert.Equal(
            [
                "1 1.75 measured 1 2 20 100 estimated upper-bound",
                "2 24.75 measured 2 24.5 245 100 estimated upper-bound",
            ],
            (await ExportAsync("months")).Select(row => string.Join(' ', row[3..]))
        );
    }

    [Fact]
    public async Task A_gauge_that_the_spills_own_storm_shows_to_be_dead_makes_no_dry_day()
    {
        Store(isGaugeFoundDead: true);
        Assert.Equal(["", ""], Assert.Single(await ExportAsync("spills"))[7..9]);
    }

    [Fact]
    public async Task A_monitor_that_falls_silent_is_unavailable_to_the_end_of_the_period()
    {
        // Four of the 40 days have records, so 864 hours have none.
        Store();
        string[] period = ["--from", "2024-06-29", "--to", "2024-08-08"];
        Assert.Equal(["10", "864"], Assert.Single(await ExportAsync("return", period))[6..8]);
        Assert.Equal(["10", "yes"], Assert.Single(await ExportAsync("edm", period))[15..17]);
        Assert.Equal(
            "T1,2024-07-03T00:00:00Z,2024-08-08T00:00:00Z,missing",
            string.Join(',', Assert.Single(await ExportAsync("gaps", period)))
        );
        Assert.Equal(
            "T1,2024-08-01T00:00:00Z,2024-08-08T00:00:00Z,,,,,,,0,,",
            string.Join(',', (await ExportAsync("months", period))[^1])
        );
    }

    [Fact]
    public async Task An_outfall_without_records_has_a_row_that_claims_nothing()
    {
        Store();
        string[] row = Assert.Single(await ExportAsync("edm", "--from", "2025-01-01", "--to", "2026-01-01"));
        Assert.Equal("W001|||2024|0|yes|", string.Join('|', [row[3], row[11], row[12], .. row[14..]]));
    }

    [Fact]
    public async Task No_record_is_due_for_the_time_ahead()
    {
        Store();
        string[][] years = await ExportAsync("return", "--to", "2099-01-01");
        Assert.InRange(DateTimeOffset.Parse(years[^1][2], formatProvider: null), Start, DateTimeOffset.UtcNow);
    }

    [Theory]
    [InlineData("  T2: {id: a}", "No tank 'T2' spills into a water.")]
    [InlineData("  T1: {latitude: 51}", "longitude")]
    [InlineData("  T1: {latitude: 91, longitude: 0}", "90")]
    public async Task An_outfall_that_cannot_be_is_refused(string outfall, string why)
    {
        ToolResult result = await Tool.RunAsync("check", folder.Write("network.yaml", OneTank + outfall));
        Assert.NotEqual(0, result.Status);
        Assert.Contains(why, result.Errors + result.Output, StringComparison.Ordinal);
    }

    // Four days. One spill runs from 22:00 on 30 June for 26.5 hours, at 48 L/s. The rain falls at noon the day before.
    private void Store(
        double rainMm = 0,
        int hoursWithoutGauge = 0,
        bool? isMetered = null,
        bool isGaugeFoundDead = false
    )
    {
        JournalRecord[] samples =
        [
            .. Enumerable
                .Range(0, 4 * 96)
                .Select(quarter => quarter / 4.0)
                .Select(hour => new JournalRecord
                {
                    Kind = RecordKind.Sample,
                    Utc = Start.AddHours(hour),
                    UptimeS = hour * 3600,
                    DurationS = 900,
                    MonitoredS = 900,
                    LevelM = hour is > 46 and <= 72.5 ? 5 : 1,
                    OutflowM3s = hour is > 46 and <= 72.5 ? 0.048 : 0.01,
                    IsOutflowMetered = isMetered,
                    RainMm = hour < hoursWithoutGauge ? null : (hour == 12 ? rainMm : 0),
                }),
        ];
        JournalRecord spill = samples[290] with
        {
            Kind = RecordKind.Spill,
            DurationS = 26.5 * 3600,
            OverflowM3 = 265,
            State = "estimated",
        };
        JournalRecord dead = samples[200] with
        {
            Kind = RecordKind.Alarm,
            Subject = "gauge-dead",
            State = "unacknowledged",
        };
        JournalRecord[] events = isGaugeFoundDead ? [dead, spill] : [spill];
        RecordedRun.Store(
            folder.PathTo("history"),
            new() { ["T1"] = [.. samples.Concat(events).OrderBy(record => record.Utc)] }
        );
    }

    private async Task<string[][]> ExportAsync(string what, params string[] options)
    {
        ToolResult result = await Tool.RunAsync([
            "export",
            folder.Write("network.yaml", OneTank + Outfall),
            "--what",
            what,
            .. options,
        ]);
        Assert.True(result.Status == 0, result.Errors);
        return
        [
            .. result
                .Output.Split("\r\n", StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.Split(',')),
        ];
    }
}
