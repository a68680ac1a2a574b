using System.Text.Json;
using TankEdge.Coordinator.ControlRoom;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Tanks;
using TankEdge.Storage.History;

namespace TankEdge.Tests.Coordinator.Console;

/// <summary>
/// Times are minutes from the first sample. Each test begins with a coordinator that has just started.
/// </summary>
public sealed class OverflowStatusTests : IDisposable
{
    private static readonly DateTime Start = new(2024, 6, 1, 22, 0, 0, DateTimeKind.Utc);
    private static readonly Tank Tank = new(StorageCurve.Prismatic(5, 1000), Outlet.Throttle(0.1));

    private readonly ScratchFolder folder = new();
    private SpillSighting seen;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_running_spill_keeps_its_start_across_a_restart_and_a_short_pause()
    {
        Store(Samples(0, 200, minute => minute is > 100 and (< 150 or > 153)));
        See(204, isSpilling: true);
        Assert.Equal((1, 100, 100, null), At(205));
    }

    [Fact]
    public void A_tank_that_is_offline_leaves_its_spill_open_from_its_last_record_on()
    {
        Store(Samples(0, 200, minute => minute > 100));
        Assert.Equal((-1, 200, 100, null), At(500));
    }

    [Theory]
    [InlineData(180, null)]
    [InlineData(182, 180L)]
    public void A_level_that_fails_in_a_spill_does_not_end_it(int lastKnownAt, long? end)
    {
        See(101, isSpilling: true);
        See(lastKnownAt, isSpilling: true);
        seen = seen.After(null, Start.AddMinutes(lastKnownAt + 1));
        Store([
            .. Samples(0, lastKnownAt, minute => minute is > 100 and <= 180),
            Spill(100, 180),
            .. Samples(lastKnownAt + 1, 200, _ => false)
                .Select(sample => sample with { LevelM = null, MonitoredS = 0 }),
        ]);
        Assert.Equal((-1, lastKnownAt, 100, end), At(201));
    }

    [Fact]
    public void A_spill_that_ended_while_the_link_was_down_gets_its_true_end_when_the_records_arrive()
    {
        See(101, isSpilling: true);
        See(110, isSpilling: true);
        seen = seen.After(null, Start.AddMinutes(115));
        See(300, isSpilling: false);
        Store([.. Samples(0, 300, minute => minute is > 100 and <= 180), Spill(100, 180)]);
        Assert.Equal((0, 300, 100, 180), At(301));
    }

    [Fact]
    public void A_spill_that_began_while_the_link_was_down_is_not_taken_for_the_one_before()
    {
        See(101, isSpilling: true);
        seen = seen.After(null, Start.AddMinutes(115));
        See(300, isSpilling: true);
        Store([.. Samples(0, 300, minute => minute is (> 100 and <= 180) or > 250), Spill(100, 180)]);
        Assert.Equal((1, 300, 250, null), At(301));
    }

    [Fact]
    public void A_spill_that_has_ended_is_shown_before_its_record_arrives()
    {
        Store(Samples(0, 110, minute => minute > 100));
        See(101, isSpilling: true);
        See(140, isSpilling: true);
        See(141, isSpilling: false);
        Assert.Equal((0, 140, 100, 140), At(142));
    }

    [Theory]
    [InlineData(181, 180)]
    [InlineData(400, 400)]
    public void No_discharge_holds_since_the_last_spill_or_since_the_edge_came_back(int backAt, int since)
    {
        Store([
            .. Samples(0, 180, minute => minute > 100),
            Spill(100, 180),
            .. Samples(backAt, 700, _ => false)
                .Select((sample, index) => index == 0 && backAt > 181 ? sample with { DurationS = 0 } : sample),
        ]);
        See(701, isSpilling: false);
        Assert.Equal((0, since, 100, 180), At(701));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task The_route_shows_a_spill_while_it_runs_and_then_its_logged_times()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync(otherKeys: "stormMm: 0");
        using ApiClient api = await console.ClientAsync();
        async Task<JsonElement> T2Async() => (await api.GetAsync("storm-overflows")).Json[1];
        await api.SendAsync(HttpMethod.Post, "sandbox", new { disturbance = "cloudburst" });
        await console.UntilAsync(async () => (await api.GetAsync("overview"))["tanks.1.spilling"].GetBoolean());
        JsonElement running = await T2Async();
        Assert.Equal(
            "Id Company ReceivingWaterCourse Status StatusStart LatestEventStart LatestEventEnd "
                + "Latitude Longitude LastUpdated",
            string.Join(' ', running.EnumerateObject().Select(field => field.Name))
        );
        Assert.Equal(
            (1, JsonValueKind.Null),
            (running.GetProperty("Status").GetInt32(), running.GetProperty("LatestEventEnd").ValueKind)
        );

        await console.UntilAsync(async () => (await api.GetAsync("spills?tank=T2"))["entries"].GetArrayLength() > 0);

        // The spill's record may reach the coordinator before the report that says it has ended.
        await console.UntilAsync(async () => (await T2Async()).GetProperty("Status").GetInt32() == 0);
        ApiAnswer log = await api.GetAsync("spills?tank=T2");
        long Logged(string name) => log[$"entries.0.{name}"].GetDateTimeOffset().ToUnixTimeMilliseconds();
        JsonElement ended = await T2Async();
        Assert.Equal(Logged("start"), running.GetProperty("LatestEventStart").GetDouble(), 120_000.0);
        Assert.Equal(
            (0, Logged("end")),
            (ended.GetProperty("Status").GetInt32(), ended.GetProperty("LatestEventEnd").GetInt64())
        );
    }

    private static IEnumerable<JournalRecord> Samples(int first, int last, Func<int, bool> isFull) =>
        Enumerable
            .Range(first, last - first + 1)
            .Select(minute => new JournalRecord
            {
                Kind = RecordKind.Sample,
                Utc = Start.AddMinutes(minute),
                UptimeS = minute * 60,
                DurationS = 60,
                MonitoredS = 60,
                LevelM = isFull(minute) ? 5 : 4,
            });

    private static JournalRecord Spill(int from, int to) =>
        new()
        {
            Kind = RecordKind.Spill,
            Utc = Start.AddMinutes(to),
            UptimeS = to * 60,
            DurationS = (to - from) * 60,
        };

    private void Store(IEnumerable<JournalRecord> records) =>
        RecordedRun.Store(folder.Root, new() { ["T1"] = [.. records.OrderBy(record => record.Utc)] });

    private void See(int minute, bool isSpilling) =>
        seen = seen.After(
            CallingNetwork.Tank("T1").Report! with
            {
                LevelM = Reading.Of(5),
                Spills = new SpillTotals(isSpilling, 0, 0, 1),
            },
            Start.AddMinutes(minute)
        );

    private (int Status, long? Since, long? EventStart, long? EventEnd) At(int minute)
    {
        using DiskHistory history = new(new HistorySettings(folder.Root), new RecordingLog());
        WatchedOutfall watched = new("T1", Tank, new Outfall("T1", "T1", "river"), seen);
        StormOverflow record = new OverflowStatus(history, watched, Start.AddMinutes(minute)).Read();
        static long? Minute(long? ms) => (ms - new DateTimeOffset(Start).ToUnixTimeMilliseconds()) / 60_000;
        return (
            record.Status,
            Minute(record.StatusStart),
            Minute(record.LatestEventStart),
            Minute(record.LatestEventEnd)
        );
    }
}
