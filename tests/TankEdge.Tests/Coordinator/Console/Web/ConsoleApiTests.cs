using System.Net;
using System.Text.Json;
using TankEdge.Control.Rules;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Scenarios;
using static System.Net.Http.HttpMethod;

namespace TankEdge.Tests.Coordinator.Console.Web;

/// <summary>The API over real HTTP, in front of real edges on Modbus and MQTT.</summary>
public sealed class ConsoleApiTests
{
    private const int T2 = 1;

    [Fact]
    public async Task A_manual_command_reaches_the_valve_and_the_audit_trail_with_the_edges_answer()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync(
            ConsoleRig.Users,
            "sites: {T2: {interlocks: {openingMax: 0.9}}}"
        );
        using ApiClient olga = await console.ClientAsync("olga");
        async Task<ApiAnswer> AnsweredAsync(ApiAnswer given)
        {
            Assert.Equal(HttpStatusCode.Accepted, given.Status);
            await console.UntilAsync(async () =>
                (await olga.GetAsync($"orders/{given["id"]}"))["state"].GetString() != "sent"
            );
            return await olga.GetAsync($"orders/{given["id"]}");
        }

        ApiAnswer accepted = await AnsweredAsync(
            await olga.SendAsync(
                Put,
                "tanks/T2/manual",
                new
                {
                    opening = 0.42,
                    durationS = 36000,
                    note = "<b>=1+1</b>",
                }
            )
        );
        Assert.Equal("accepted", accepted["state"].GetString());
        await console.PassAsync(minutes: 3);
        Assert.Equal(0.42, console.Rig.World.Sewer.Nodes[T2].Opening, 1e-6);
        ApiAnswer limited = await AnsweredAsync(
            await olga.SendAsync(Put, "tanks/T2/manual", new { opening = 1, durationS = 36000 })
        );
        Assert.Equal(
            ("limited", "Interlock: the opening is at its limit of 90 %."),
            (limited["state"].GetString(), limited["why"].GetString())
        );
        Assert.Equal(
            "refused",
            (
                await AnsweredAsync(
                    await olga.SendAsync(Post, "tanks/T2/alarms/overflow", new { action = "acknowledge" })
                )
            )["state"]
                .GetString()
        );
        await AnsweredAsync(await olga.SendAsync(Delete, "tanks/T2/manual"));
        Assert.NotEqual(Mode.Manual, console.Rig.DecisionAt(T2).Mode);

        await console.UntilAsync(async () => (await olga.GetAsync("audit"))["entries"].GetArrayLength() == 9);
        JsonElement[] audit = [.. (await olga.GetAsync("audit"))["entries"].EnumerateArray().Reverse()];
        Assert.Equal(
            ["log-in", "manual", "accepted", "manual", "limited", "acknowledge", "refused", "manual", "accepted"],
            audit.Select(entry => entry.GetProperty("action").GetString())
        );
        Assert.Equal(
            "T2: Manual opening of 42 % for 10 h. Note: <b>=1+1</b>",
            audit[1].GetProperty("text").GetString()
        );
        Assert.All(audit, entry => Assert.Equal("olga", entry.GetProperty("user").GetString()));
    }

    [Fact]
    public async Task In_advisory_mode_plans_are_shown_and_followed_only_while_they_are_approved()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync("control: {advisory: true}");
        using ApiClient api = await console.ClientAsync();
        await console.PassAsync(minutes: 10);
        ApiAnswer shown = await api.GetAsync("tanks/T2");
        Assert.Equal(("autonomous", false), (shown["state.mode"].GetString(), shown["plan.sent"].GetBoolean()));
        foreach (bool withdraws in (bool[])[false, true])
        {
            Assert.True(
                (await api.SendAsync(Put, "approval", new { durationS = withdraws ? 36000 : 1800 }))["active"]
                    .GetBoolean()
            );
            await console.PassAsync(minutes: 28);
            Assert.Equal(Mode.Coordinated, console.Rig.DecisionAt(T2).Mode);
            if (withdraws)
                await api.SendAsync(Delete, "approval");
            await console.PassAsync(minutes: 4);
            Assert.Equal(Mode.Autonomous, console.Rig.DecisionAt(T2).Mode);
        }
    }

    [Fact]
    public async Task A_halted_PLC_is_alarmed_and_gets_its_outputs_back_after_its_restart()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync(otherKeys: "stormMm: 0");
        using ApiClient api = await console.ClientAsync();
        await api.SendAsync(Post, "sandbox", new { disturbance = "cloudburst" });
        await console.PassAsync(minutes: 10);
        await api.SendAsync(Post, "sandbox", new { disturbance = "halt-plc", tank = "T2" });
        await console.UntilAsync(async () =>
            (await api.GetAsync("tanks/T2")).Text.Contains("level-frozen", StringComparison.Ordinal)
        );

        await api.SendAsync(Put, "tanks/T2/manual", new { opening = 0.4, durationS = 3600 });
        await console.PassAsync(minutes: 5);
        await api.SendAsync(
            Post,
            "sandbox",
            new
            {
                disturbance = "halt-plc",
                tank = "T2",
                on = false,
            }
        );
        await console.PassAsync(minutes: 3);
        Assert.Equal(0.4, console.Rig.World.Sites[T2].Outlets[0].Opening, 0.01);
    }

    [Fact]
    public async Task A_storm_shows_in_the_overview_the_history_and_the_spill_log()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync(otherKeys: "stormMm: 0");
        using ApiClient api = await console.ClientAsync();
        await api.SendAsync(Post, "sandbox", new { disturbance = "cloudburst" });
        await api.SendAsync(Post, "sandbox", new { disturbance = "cut-link", tank = "T3" });
        await console.PassAsync(minutes: 25);
        ApiAnswer overview = await api.GetAsync("overview");
        Assert.Equal(24, overview["rain.2.mmPerHour"].GetDouble(), 0.1);
        Assert.Equal((false, true), (overview["tanks.1.stale"].GetBoolean(), overview["tanks.2.stale"].GetBoolean()));
        Assert.Equal(JsonValueKind.Null, overview["tanks.2.levelM"].ValueKind);
        Assert.InRange(overview["sandbox.staticOverflowM3"].GetDouble(), 100, 1e5);
        Assert.Equal(HttpStatusCode.Conflict, (await api.SendAsync(Delete, "tanks/T3/manual")).Status);

        await console.UntilAsync(async () => (await api.GetAsync("spills?tank=T2"))["entries"].GetArrayLength() > 0);
        double spilledM3 = (await api.GetAsync("spills?tank=T2"))["entries.0.volumeM3"].GetDouble();
        Assert.Equal(1, spilledM3 / console.Rig.World.Sites[T2].OverflowM3, 0.35);
        Assert.Matches(
            @"^tank,start,end,hours,volumeM3,method\r\n(.*\n)*T2,2024-06-01T00:",
            (await api.GetAsync("spills.csv")).Text
        );
        foreach (string period in (string[])["points=3", "from=2024-01-01&to=2025-01-01&points=2"])
        {
            JsonElement[] points = [.. (await api.GetAsync($"tanks/T2/history?{period}"))["points"].EnumerateArray()];
            Assert.Equal(5, points.Max(point => point.GetProperty("levelMaxM").GetDouble()), 0.01);
            Assert.Equal(12, points.Sum(point => point.GetProperty("rainMm").GetDouble()), 0.1);
        }
    }

    [Fact]
    public async Task Network_rules_give_each_outlet_its_own_plan_and_only_what_the_tank_has_can_be_commanded()
    {
        const string Rules =
            "RULE r\nIF SIMULATION TIME >= 0\nTHEN ORIFICE throttle SETTING = 0.3\nAND PUMP emptying STATUS = OFF";
        ProblemList problems = new();
        await using ConsoleRig console = await ConsoleRig.StartAsync(change: _ =>
            Strategy.Apply(TwoOutlets.Scenario(), "network-rules", problems, RuleSet.Parse(Rules, default, problems))
        );
        using ApiClient api = await console.ClientAsync();
        await console.PassAsync(minutes: 7);
        ApiAnswer tank = await api.GetAsync("tanks/T7");
        Assert.Equal(
            (0.3, "accepted"),
            (tank["outlets.0.plan.opening"].GetDouble(), $"{tank["outlets.0.plan.verdict"]}")
        );
        Assert.Equal(
            (0, "accepted"),
            (tank["outlets.1.plan.opening"].GetDouble(), $"{tank["outlets.1.plan.verdict"]}")
        );
        Assert.Equal([0.3, 0], console.Rig.World.Sewer.Nodes[1].Openings.Select(opening => Math.Round(opening, 4)));

        Assert.Equal(HttpStatusCode.NotFound, (await api.SendAsync(Delete, "tanks/T7/outlets/gate/manual")).Status);
        Assert.Equal(HttpStatusCode.NotFound, (await api.SendAsync(Delete, "tanks/T1/outlets/throttle/manual")).Status);
        foreach (string alarm in (string[])["points.window", "gate.dry-run", "throttle.overflow", "tanks-silent"])
        {
            ApiAnswer answer = await api.SendAsync(Post, $"tanks/T7/alarms/{alarm}", new { action = "acknowledge" });
            Assert.Equal(HttpStatusCode.NotFound, answer.Status);
        }
    }

    [Fact]
    public async Task While_the_coordinator_is_stopped_values_go_stale_and_the_tanks_carry_on()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync();
        using ApiClient api = await console.ClientAsync();
        await api.SendAsync(Post, "sandbox", new { disturbance = "stop-coordinator" });
        await console.PassAsync(minutes: 20);
        Assert.Equal(
            (true, Mode.Autonomous),
            ((await api.GetAsync("overview"))["tanks.1.stale"].GetBoolean(), console.Rig.DecisionAt(T2).Mode)
        );
        Assert.False((await api.GetAsync("overview"))["coordination.active"].GetBoolean());
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await api.SendAsync(Delete, "tanks/T2/manual")).Status);
        await api.SendAsync(Post, "sandbox", new { disturbance = "stop-coordinator", on = false });
        await console.PassAsync(minutes: 2);
        Assert.Equal(Mode.Coordinated, console.Rig.DecisionAt(T2).Mode);
    }

    [Fact]
    public async Task Bad_requests_are_refused_with_a_reason_and_every_route_is_described()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync();
        using ApiClient api = await console.ClientAsync();
        (HttpMethod Method, string Route, string? Body, int Status, string Why)[] cases =
        [
            (Put, "tanks/T2/manual", """{"opening": 1.5, "durationS": 600}""", 400, "from 0 to 1"),
            (Put, "tanks/T2/manual", """{"opening": 1, "outflowLps": 5, "durationS": 600}""", 400, "either"),
            (Put, "tanks/T2/manual", """{"opening": 1}""", 400, "not the JSON"),
            (Put, "tanks/T2/manual", """{"opening": 1, "durationS": 0}""", 400, "durationS"),
            (Put, "tanks/T2/manual", """{"opening": 1, "durationS": 1e999}""", 400, ""),
            (
                Put,
                "tanks/T2/manual",
                $$"""{"opening": 1, "durationS": 600, "note": "{{new string('x', 101)}}"}""",
                400,
                "at most 100"
            ),
            (Put, "tanks/T2/manual", $$"""{"note": "{{new string('x', 5000)}}"}""", 413, ""),
            (Put, "tanks/CSO7/manual", """{"opening": 1, "durationS": 600}""", 404, "no tank"),
            (Post, "tanks/T2/alarms/smoke", """{"action": "acknowledge"}""", 404, "no alarm"),
            (Post, "tanks/T2/alarms/overflow", """{"action": "shelve"}""", 400, "durationS"),
            (Put, "approval", """{"durationS": 600}""", 409, "advisory"),
            (Get, "tanks/T2/history?from=yesterday", null, 400, "2024-06-01T13:00:00Z"),
            (Get, "tanks/T2/history?from=1990-01-01", null, 400, "within 11 years"),
            (Get, "tanks/T2/history?points=0", null, 400, "1 to 5000"),
            (Get, "orders/7", null, 404, "no such order"),
        ];
        foreach ((HttpMethod method, string route, string? body, int status, string why) in cases)
        {
            ApiAnswer answer = await api.SendAsync(method, route, body);
            Assert.Equal((route, body, status), (route, body, (int)answer.Status));
            Assert.Contains(why, status == 413 ? "" : answer["detail"].GetString(), StringComparison.Ordinal);
        }

        ApiAnswer description = await api.GetAsync("openapi.json");
        Assert.Equal(21, description["paths"].EnumerateObject().Count());
        Assert.All(description["paths"].EnumerateObject().SelectMany(path => path.Value.EnumerateObject()), operation =>
            Assert.True(operation.Value.TryGetProperty("summary", out _))
        );
        Assert.True(description["components.schemas.TankState.properties"].TryGetProperty("timeToOverflowS", out _));
    }
}
