using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Runoff;
using TankEdge.Files.Rain;
using TankEdge.Records.Monthly;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Records.Monthly;

public sealed class MonthlyReportTests : IDisposable
{
    private const string TwoTanks = """
        kind: network
        version: 1
        id: pair
        history: {folder: history}
        tanks:
          low: {drainsTo: plant, depthM: 5, volumeM3: 1000,
            outlet: {type: throttle, openFlowLps: 100}, staticOpening: 0.6}
          high: {drainsTo: low, depthM: 5, volumeM3: 1000,
            outlet: {type: throttle, openFlowLps: 100}, staticOpening: 0.5}
        """;

    private static readonly DateTime June = new(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly ScratchFolder folder = new();

    private string Network => folder.Write("network.yaml", TwoTanks);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_saving_is_what_fixed_openings_could_not_have_passed_or_stored()
    {
        StoreTenHours();
        ToolResult report = await Tool.RunAsync(
            "report",
            Network,
            "--month",
            "2024-06",
            "--json",
            "--out",
            folder.PathTo("r.html")
        );

        // The upper tank holds 200 m³ and would have gained 50 L/s for 10 h: 200 + 1,800 - 1,000 m³. The lower one has
        // no inflow of its own, and would have passed those 50 L/s. A throttle that is 5 % off makes 90 m³ of that.
        Assert.Equal(1000, report["saving.savedM3"], 1.0);
        Assert.Equal(
            90,
            report.Json.GetProperty("saving").GetProperty("doubts")[3].GetProperty("errorM3").GetDouble(),
            1.0
        );
        HtmlPage page = HtmlPage.Read(folder.PathTo("r.html"));
        Assert.Contains("1,000\u00A0m³ more", Assert.Single(page.OfClass("headline")), StringComparison.Ordinal);
        Assert.Equal("2", page.Row("high: <b>&")[1]);
    }

    [Fact]
    public async Task A_month_that_is_mostly_a_gap_lists_the_gap_and_claims_no_saving()
    {
        StoreTenHours((_, record) => record.Utc.Hour is >= 1 and < 8);
        ToolResult report = await Tool.RunAsync("report", Network, "--month", "2024-06", "--json");
        Assert.False(report.Json.TryGetProperty("saving", out _));

        // Each tank has that one, and the rest of the month.
        Assert.Equal(4, report.Json.GetProperty("gaps").GetArrayLength());
    }

    [Fact]
    public async Task Availability_is_of_the_whole_month_and_pump_starts_are_the_edges_own_count()
    {
        // 601 of June's 43,200 minutes. The opening never changes, and one sample an hour has counted two starts.
        StoreTenHours();
        ToolResult report = await Tool.RunAsync("report", Network, "--month", "2024-06", "--json");
        var tank = report.Json.GetProperty("tanks")[0];
        Assert.Equal(601 / 432.0, tank.GetProperty("monitoredPercent").GetDouble(), 0.001);
        Assert.Equal(22, tank.GetProperty("pumpStarts").GetInt32());
    }

    [Theory]
    [InlineData("2024-07", "no record of a tank of pair in 2024-07")]
    [InlineData("June", "a month such as 2024-06")]
    public async Task A_month_without_records_is_refused(string month, string why)
    {
        StoreTenHours();
        ToolResult result = await Tool.RunAsync("report", Network, "--month", month);
        Assert.Equal(2, result.Status);
        Assert.Contains(why, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void On_a_wet_week_with_noisy_sensors_the_saving_is_within_a_fifth_of_a_twin_run()
    {
        DateTime from = new(2010, 8, 12, 0, 0, 0, DateTimeKind.Utc);
        ProblemList problems = new();
        RainSeries rain = RainFile.Read(
            Repository.SharedData("luxembourg/haute-sure-2010.csv"),
            new RainFileOptions { Stamp = RainStamp.End },
            problems
        );
        RunSetup Under(string strategy)
        {
            Scenario scenario = Astlingen.Under(strategy, "imperfections: {levelNoiseM: 0.01, flowNoisePercent: 5}\n");
            return new(scenario, Weather.Recorded(scenario, rain, default, problems, from, from.AddDays(7)));
        }

        RunSetup setup = Under("predictive");
        (RunResult result, var records) = RecordedRun.Of(setup);
        RecordedRun.Store(folder.Root, records);
        double trueM3 = ClosedLoop.Run(Under("static")).OverflowM3 - result.OverflowM3;
        Saving saving = MonthlyReport.Of(setup.Scenario.Network, folder.Root, from, problems).Saving!;
        Assert.Equal(trueM3, saving.SavedM3, Math.Min(trueM3 / 5, saving.ErrorM3));
    }

    // Both tanks stand at 1 m, fully open, and pass 100 L/s.
    private void StoreTenHours(Func<string, JournalRecord, bool>? isLost = null)
    {
        JournalRecord[] samples =
        [
            .. Enumerable
                .Range(0, 601)
                .Select(minute => new JournalRecord
                {
                    Kind = RecordKind.Sample,
                    Utc = June.AddMinutes(minute),
                    UptimeS = minute * 60,
                    DurationS = 60,
                    MonitoredS = 60,
                    LevelM = 1,
                    OutflowM3s = 0.1,
                    Opening = 1,
                    PumpStarts = minute % 60 == 0 ? 2 : 0,
                }),
        ];
        IEnumerable<JournalRecord> alarms = (
            (string[])["unacknowledged", "acknowledged", "normal", "unacknowledged"]
        ).Select(state => samples[^1] with { Kind = RecordKind.Alarm, Subject = "<b>&", State = state });
        RecordedRun.Store(
            folder.PathTo("history"),
            new() { ["low"] = [.. samples], ["high"] = [.. samples, .. alarms] },
            isLost
        );
    }
}
