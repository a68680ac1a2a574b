using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Storage;

/// <summary>
/// Opens what a release stored: an hour of a cloudburst, at tank T4 and at the coordinator. The CSV files beside the
/// samples are that release's own exports of them. Nothing under tests/formats is ever regenerated.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("gravity-tank")]
    [InlineData("pump-station")]
    [InlineData("raspberry-pi")]
    [InlineData("network")]
    [InlineData("scenario")]
    [InlineData("calibration")]
    public async Task Settings_of_version_1_are_valid(string name) =>
        Assert.Equal(0, (await Tool.RunAsync("check", Sample($"{name}.yaml"))).Status);

    [Theory]
    [InlineData("T4", "samples")]
    [InlineData("T4", "events")]
    [InlineData("history", "samples")]
    [InlineData("history", "events")]
    [InlineData("history", "hours")]
    public async Task Records_of_version_1_read_whole(string store, string what)
    {
        string[] expected = File.ReadAllLines(Sample($"{store}-{what}.csv"));
        ToolResult result = await Tool.RunAsync("export", CopyOf(store), "--what", what);
        string[] exported = result.Output.Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

        // A later release may add columns at the end.
        Assert.Equal(expected.Length, exported.Length);
        Assert.All(expected.Zip(exported), row =>
            Assert.StartsWith($"{row.First},", $"{row.Second},", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Every_cycle_in_a_journal_of_version_1_can_be_replayed()
    {
        // A later release may decide otherwise, so only the count is held.
        string csv = folder.PathTo("cycles.csv");
        await Tool.RunAsync("replay", Sample("scenario.yaml"), "--journal", CopyOf("T4"), "--csv", csv);
        Assert.Equal(60, File.ReadLines(csv).Skip(1).Count());
    }

    [Fact]
    public void An_edge_carries_on_from_a_journal_of_version_1()
    {
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find(Sample("scenario.yaml")), new ProblemList());
        SimulatedSite tank = new World(new RunSetup(scenario, Weather.MadeUp(scenario, 1))).Sites[3];
        using DiskJournal journal = new(new JournalSettings(CopyOf("T4")), new RecordingLog());

        // 61 samples and 5 events.
        Assert.Equal((66, 0), (journal.StoredNumber, journal.Losses));
        using EdgeNode edge = new(tank.Site, tank, null, journal, boot: 2);
        edge.Sense(new Moment(0, new DateTime(2024, 6, 1, 1, 0, 0, DateTimeKind.Utc)));
        edge.Act();
        Assert.Equal(1, edge.Report().Spills.Count);
        Assert.Contains(edge.Report().Alarms, alarm => alarm.Kind == AlarmKind.Overflow);
    }

    [Theory]
    [InlineData("T7")]
    [InlineData("history")]
    public async Task Samples_with_named_values_read_whole(string store)
    {
        ToolResult result = await Tool.RunAsync("export", CopyOf(store, "v3"), "--what", "points");
        Assert.Equal(File.ReadAllLines(Sample($"{store}-points.csv", "v3")), result.Output.TrimEnd().Split("\r\n"));
    }

    [Fact]
    public async Task Every_cycle_in_raw_inputs_of_version_3_can_be_replayed()
    {
        string csv = folder.PathTo("cycles.csv");
        await Tool.RunAsync("replay", Sample("scenario.yaml", "v3"), "--journal", CopyOf("T7", "v3"), "--csv", csv);
        Assert.Equal(60, File.ReadLines(csv).Skip(1).Count());
    }

    [Theory]
    [InlineData("samples")]
    [InlineData("gaps")]
    public async Task A_history_with_a_gap_and_doubted_times_reads_whole(string what)
    {
        ToolResult result = await Tool.RunAsync("export", CopyOf("history", "v4"), "--what", what);
        Assert.Equal(File.ReadAllLines(Sample($"history-{what}.csv", "v4")), result.Output.TrimEnd().Split("\r\n"));
    }

    [Fact]
    public void Samples_keep_their_mark_of_a_meter_and_their_pump_starts()
    {
        (bool?, long?)[] expected = [(true, 0), (true, 2), (null, null)];
        IEnumerable<JournalRecord> ofHistory = new HistoryReader(CopyOf("history", "v5"), "P1", new ProblemList())
            .Samples(DateTime.MinValue, DateTime.MaxValue)
            .Select(entry => entry.Record);
        IEnumerable<JournalRecord> ofJournal = new JournalReader(CopyOf("P1", "v5"), new ProblemList()).Records();
        Assert.All([ofHistory, ofJournal], records =>
            Assert.Equal(expected, records.Select(record => (record.IsOutflowMetered, record.PumpStarts)))
        );
    }

    private static string Sample(string name, string version = "v1") =>
        Repository.PathTo($"tests/formats/{version}/{name}");

    private string CopyOf(string store, string version = "v1")
    {
        string copy = Directory.CreateDirectory(folder.PathTo(store)).FullName;
        foreach (string file in Directory.EnumerateFiles(Sample(store, version)))
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        return copy;
    }
}
