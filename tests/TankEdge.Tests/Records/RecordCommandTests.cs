using System.Globalization;
using TankEdge.Core.Field;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Records;

public sealed class RecordCommandTests : IDisposable
{
    private static readonly DateTime June = new(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_recorded_day_replays_to_the_same_outputs_from_any_hour_and_other_settings_do_not()
    {
        string scenario = folder.Write(
            "s.yaml",
            Astlingen.Text + "imperfections: {levelNoiseM: 0.01, flowNoisePercent: 5}\n"
        );
        string other = folder.Write(
            "other.yaml",
            "kind: scenario\nversion: 1\nbasedOn: astlingen\nsiteDefaults: {interlocks: {openingMax: 0.5}}\n"
        );
        Assert.Equal(
            0,
            (
                await Tool.RunAsync(
                    "hil",
                    scenario,
                    "--speed",
                    "1e9",
                    "--to",
                    "2024-06-02",
                    "--data",
                    folder.PathTo("data")
                )
            ).Status
        );
        string[] journal = ["--journal", folder.PathTo("data/T3"), "--json"];
        ToolResult whole = await Tool.RunAsync(["replay", scenario, .. journal]);
        ToolResult part = await Tool.RunAsync(["replay", scenario, .. journal, "--from", "2024-06-01T06:02"]);
        Assert.Equal(
            (1440, 0, 1078, 0),
            (whole["cycles"], whole["differingCycles"], part["cycles"], part["differingCycles"])
        );

        Assert.Equal(
            1,
            (await Tool.RunAsync(["replay", other, .. journal, "--csv", folder.PathTo("what-if.csv")])).Status
        );
        Assert.Equal(
            0.5,
            File.ReadLines(folder.PathTo("what-if.csv"))
                .Skip(1)
                .Max(line => double.Parse(line.Split(',')[4], CultureInfo.InvariantCulture))
        );
    }

    [Theory]
    [InlineData("00:30")]
    [InlineData("00:31")]
    public async Task An_export_reads_back_as_a_series_wherever_the_edge_stopped(string end)
    {
        string data = folder.PathTo("data");
        string csv = folder.PathTo("T3.csv");
        await Tool.RunAsync("hil", "astlingen", "--speed", "1e9", "--to", $"2024-06-01T{end}", "--data", data);
        await Tool.RunAsync("export", Path.Combine(data, "T3"), "--out", csv);
        string[] times = [.. File.ReadLines(csv).Skip(1).Select(line => line.Split(',')[1])];
        Assert.NotEmpty(times);
        Assert.Distinct(times);
        Assert.Equal(0, (await Tool.RunAsync("series", csv)).Status);
    }

    [Fact]
    public async Task A_box_that_boots_in_1970_controls_at_once_and_its_records_get_their_true_times()
    {
        Scenario scenario = Astlingen.Under("constant-flow");
        SimulatedSite tank = new World(new RunSetup(scenario, Weather.MadeUp(scenario, 1))).Sites[1];
        foreach (int minutesUntilSet in (int[])[2, 99])
        {
            using DiskJournal journal = new(new JournalSettings(folder.PathTo("T2")), new RecordingLog());
            using EdgeNode edge = new(tank.Site, tank, null, journal, boot: 1);
            for (int minute = 0; minute < 3; minute++)
            {
                edge.Sense(
                    new Moment(minute * 60, (minute < minutesUntilSet ? DateTime.UnixEpoch : June).AddMinutes(minute))
                );
                edge.Act();
                Assert.Equal(1, edge.Outputs[new OutputPoint(Output.Valve)]);
            }
        }

        Assert.Equal(
            [
                "2024-06-01T00:00:00Z corrected",
                "2024-06-01T00:01:00Z corrected",
                "2024-06-01T00:02:00Z set",
                "1970-01-01T00:00:00Z unset",
                "1970-01-01T00:01:00Z unset",
                "1970-01-01T00:02:00Z unset",
            ],
            (await ExportAsync("T2", "samples")).Select(row => $"{row[1]} {row[2]}").Distinct()
        );
    }

    [Fact]
    public async Task Text_from_users_stays_text_in_a_spreadsheet()
    {
        Write(
            new JournalRecord
            {
                Kind = RecordKind.Operator,
                Utc = June,
                UptimeS = 0,
                Subject = "=HYPERLINK(1)",
                State = " @x",
                Text = "a;-b - c",
                LevelM = -0.01,
            }
        );
        Assert.Equal(
            ["'=HYPERLINK(1)", "\" '@x\"", "-0.01", "a;'-b - c"],
            Assert.Single(await ExportAsync("T2", "events"))[4..]
        );
    }

    [Fact]
    public async Task The_return_counts_by_12_24_splits_at_New_Year_and_gives_the_share_monitored()
    {
        // Four days around New Year, the last of them unmonitored but for its final hour. One spill of 24 h lies across
        // midnight.
        DateTime newYear = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        Write([
            .. Enumerable
                .Range(-48, 72)
                .Append(47)
                .Select(hour => new JournalRecord
                {
                    Kind = RecordKind.Sample,
                    Utc = newYear.AddHours(hour),
                    UptimeS = 0,
                    MonitoredS = 3600,
                }),
            new JournalRecord
            {
                Kind = RecordKind.Spill,
                Utc = newYear.AddHours(18),
                UptimeS = 0,
                DurationS = 24 * 3600,
                OverflowM3 = 400,
                State = "measured",
            },
        ]);
        Assert.Equal(
            [
                "T2 2024-12-30T00:00:00Z 2025-01-01T00:00:00Z 1 6 100 100 0 measured measured",
                "T2 2025-01-01T00:00:00Z 2025-01-03T00:00:00Z 2 18 300 52.083333 0 measured measured",
            ],
            (await ExportAsync("T2", "return")).Select(row => string.Join(' ', row))
        );

        // A period that ends within the spill gets its part.
        Assert.Equal(
            "T2 2024-12-30T00:00:00Z 2025-01-01T00:00:00Z 1 6 100 100 0 measured measured",
            string.Join(' ', Assert.Single(await ExportAsync("T2", "return", "--to", "2025-01-01")))
        );
        Assert.Equal(
            "T2 2024-12-30T00:00:00Z 2024-12-31T19:30:00Z 1 1.5 25 100 0 measured measured",
            string.Join(' ', Assert.Single(await ExportAsync("T2", "return", "--to", "2024-12-31T19:30")))
        );
    }

    [Fact]
    public async Task A_second_run_into_the_same_folder_is_warned_of()
    {
        string[] run =
        [
            "hil",
            "astlingen",
            "--speed",
            "1e9",
            "--to",
            "2024-06-01T00:05",
            "--data",
            folder.PathTo("data"),
        ];
        ToolResult first = await Tool.RunAsync(run);
        ToolResult second = await Tool.RunAsync(run);
        Assert.Equal((0, 0), (first.Status, second.Status));
        Assert.DoesNotContain("an earlier run", first.Errors, StringComparison.Ordinal);
        Assert.Contains("an earlier run", second.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_folder_above_the_journals_is_refused_with_the_name_of_one()
    {
        Write(
            new JournalRecord
            {
                Kind = RecordKind.Sample,
                Utc = June,
                UptimeS = 0,
            }
        );
        foreach (
            string[] words in (string[][])
                [
                    ["export", folder.Root],
                    ["replay", "astlingen", "--journal", folder.Root],
                ]
        )
        {
            ToolResult result = await Tool.RunAsync(words);
            Assert.Equal(2, result.Status);
            Assert.Contains($"such as {folder.PathTo("T2")}.", result.Errors, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_replay_without_a_journal_names_the_flag()
    {
        await Tool.RunAsync("init", folder.PathTo("site.yaml"));
        ToolResult result = await Tool.RunAsync("replay", folder.PathTo("site.yaml"));
        Assert.Equal(2, result.Status);
        Assert.Contains("with --journal", result.Errors, StringComparison.Ordinal);
    }

    private void Write(params JournalRecord[] records)
    {
        using DiskJournal journal = new(new JournalSettings(folder.PathTo("T2")), new RecordingLog());
        Array.ForEach(records, journal.Append);
    }

    private async Task<string[][]> ExportAsync(string name, string what, params string[] options) =>
        [
            .. (await Tool.RunAsync(["export", folder.PathTo(name), "--what", what, .. options]))
                .Output.Split("\r\n", StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.Split(',')),
        ];
}
