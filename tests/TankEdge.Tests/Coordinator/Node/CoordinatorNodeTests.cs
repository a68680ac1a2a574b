using System.Net;
using System.Text;
using TankEdge.Coordinator.Hosting;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Planning.Predictive;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Coordinator.Node;

public sealed class CoordinatorNodeTests
{
    private static readonly Scenario Predictive = Astlingen.Under("predictive");

    [Fact]
    public void A_coordinator_that_restarts_mid_storm_is_in_control_at_its_first_step()
    {
        using ClosedLoop loop = new(new RunSetup(Predictive, Weather.MadeUp(Predictive, 1)));
        loop.RunUntil(loop.World.Now.Utc.AddMinutes(332), _ => { });
        using CoordinatorNode restarted = new(Predictive.Coordinator, loop.Control.Link, history: null, epoch: 2);
        Array.ForEach(loop.Control.Edges, edge => edge.Sense(loop.World.Now));
        restarted.Run(loop.World.Now);
        Array.ForEach(loop.Control.Edges, edge => edge.Act());
        Assert.All(loop.Control.Edges, edge =>
            Assert.Equal((Mode.Coordinated, 2), (edge.Decision.Mode, edge.Report().PlanEcho?.CoordinatorEpoch))
        );
        Assert.StartsWith("Predictive sends", loop.Control.Edges[1].Report().Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_tank_that_is_added_later_is_silent_only_once_it_has_had_its_own_time()
    {
        CoordinatorSettings settings = Predictive.Coordinator;
        TankContact[] tanks = [.. settings.Network.Tanks.Take(2).Select((node, index) => new TankContact(node, index))];
        LinkWatch watch = new(epoch: 1, settings);
        watch.Look(tanks[..1], _ => false, nowS: 0);
        watch.Look(tanks, _ => false, nowS: 86400);
        Assert.Equal([tanks[0].Node.Id], watch.Silent);
        watch.Look(tanks, _ => false, 86400 + settings.SilentAfterS);
        Assert.Equal(2, watch.Silent.Count);
    }

    [Fact]
    public void Days_of_dry_weather_cost_no_solve()
    {
        Scenario dry = Predictive with { StormMm = 0 };
        using ClosedLoop loop = new(
            new RunSetup(dry, Weather.MadeUp(dry, 1, to: new DateTime(2024, 6, 5, 0, 0, 0, DateTimeKind.Utc)))
        );
        Assert.Equal(1, loop.RunUntil(DateTime.MaxValue, _ => { }).Locations["T2"].ModeShares?[Mode.Coordinated]);
        Assert.Equal(0, (loop.Control.Coordinator?.Planner as PredictivePlanner)?.Solves);
    }

    [Fact]
    public void A_failing_solver_raises_an_alarm_and_the_tanks_stay_coordinated()
    {
        Scenario broken = Predictive with
        {
            Coordinator = Predictive.Coordinator with
            {
                Predictive = new PredictiveSettings { IterationsPerRowMax = 0 },
            },
        };
        using ClosedLoop loop = new(new RunSetup(broken, Weather.MadeUp(broken, 1)));
        RunResult result = loop.RunUntil(loop.World.Now.Utc.AddHours(6), _ => { });
        Assert.StartsWith(
            "planner-failing:",
            Assert.Single(loop.Control.Coordinator!.Alarms),
            StringComparison.Ordinal
        );
        Assert.Equal((true, 1), (result.FallbackSteps > 0, result.Locations["T2"].ModeShares?[Mode.Coordinated]));
    }

    [Fact]
    public void With_one_tank_cut_off_for_good_the_others_still_beat_fixed_throttles()
    {
        Weather storm = Weather.MadeUp(Predictive, 1);
        using ClosedLoop loop = new(new RunSetup(Predictive, storm));
        loop.Control.Link.LineTo("T3").IsOnline = false;
        RunResult result = loop.RunUntil(DateTime.MaxValue, _ => { });
        Assert.Equal((0, 1), (result.FallbackSteps, result.Locations["T3"].ModeShares?[Mode.Autonomous]));
        Assert.InRange(result.OverflowM3, 0, ClosedLoop.Run(new RunSetup(Astlingen.Under("static"), storm)).OverflowM3);
    }

    [Fact]
    public async Task A_forecast_arrives_as_a_file_or_as_a_retained_message_and_a_bad_one_changes_nothing()
    {
        using ScratchFolder folder = new();
        RecordingLog log = new();
        ChangeSignal changes = new();
        ForecastInbox inbox = new(
            folder.Write("forecast.csv", "time,RG1\n2024-06-01T12:00,0\n2024-06-01T12:05,1"),
            log
        );
        inbox.Check(null);
        Assert.Equal(1, inbox.Latest?.Rain.TotalMm(0));

        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, 0));
        using Eavesdropper service = await Eavesdropper.ConnectAsync(broker.Port);
        await service.PublishAsync(
            "tankedge/town/forecast",
            Encoding.UTF8.GetBytes("time,RG1\n2024-06-01T12:10,2\n2024-06-01T12:15,3"),
            retain: true
        );
        await using SparkplugHost host = new(new LinkSettings(broker.OwnAccess, "town"), [], log);
        host.Changed += changes.Raise;
        string? message = null;
        await changes.UntilAsync(() => (message ??= host.TakeForecast()) is not null, Patience.Limit);
        inbox.Check(message);
        inbox.Check("rain, probably");
        Assert.Equal((5, 10), (inbox.Latest?.Rain.TotalMm(0), inbox.Latest?.IssuedUtc.Minute));
        await log.LineWithAsync("the forecast message:1: error");
    }
}
