using System.Text.Json;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Time;
using static TankEdge.Coordinator.ControlRoom.Figures;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>Turns what the coordinator knows into the console's views. Use it from one thread at a time, with the node.</summary>
internal sealed class NetworkWatch(CoordinatorSettings settings, CoordinatorNode node, ICoordinatorLink link)
{
    private readonly Dictionary<string, TankTrend> trends = settings.Network.Tanks.ToDictionary(
        tank => tank.Id,
        _ => new TankTrend()
    );

    public Moment Now { get; private set; }

    public NetworkView Layout { get; } =
        new(
            settings.Network.Id,
            Names.Of(settings.Strategy),
            [
                .. settings.Network.Nodes.Select(place => new NodeView(
                    place.Id,
                    place.DrainsTo,
                    place.SpillsTo,
                    place.TravelS,
                    place.Tank is { } tank
                        ? new TankShape(
                            tank.Storage.DepthM,
                            tank.Storage.CapacityM3,
                            Names.Of(tank.Outlet.Kind),
                            tank.Outlet.RatedFlowM3s * 1000,
                            tank.AutonomousCeilingM3s * 1000,
                            tank.Controlled
                        )
                        : null
                )),
            ]
        );

    public Coordination Coordination =>
        new(
            settings.IsAdvisory,
            settings.Strategy != Planning.NetworkStrategy.None && node.Sender.SendsPlans(Now),
            IsApproved ? node.Sender.Approval?.By : null,
            IsApproved ? node.Sender.Approval?.UntilS - Now.MonotonicS : null
        );

    private bool IsApproved => node.Sender.Approval?.UntilS > Now.MonotonicS;

    public bool Has(string tankId) => trends.ContainsKey(tankId);

    public void Follow(Moment now)
    {
        Now = now;
        foreach (TankContact tank in node.Contacts)
        {
            if (tank.Report is { } report)
                trends[tank.Node.Id].Follow(report, now.Utc, now.MonotonicS, AskedOf(tank, report));
        }
    }

    public Overview Overview(IEnumerable<string> troubles, SandboxState? sandbox) =>
        new(
            Now.Utc,
            Coordination,
            [.. node.Alarms.Concat(troubles)],
            PlantLoad(),
            [.. settings.Network.Gauges.Select(RainAt)],
            [.. node.Contacts.Select(StateOf)],
            sandbox
        );

    public TankDetail Detail(string tankId)
    {
        (TankContact tank, TankTrend trend) = (node.ContactOf(tankId), trends[tankId]);
        TankReport? report = tank.Report;
        CommandEcho? echo =
            tank.Plans is [var sent, ..]
            && (report?.PlanEcho?.CoordinatorEpoch, report?.PlanEcho?.Number)
                == (sent.Plan.CoordinatorEpoch, sent.Plan.Number)
                ? report?.PlanEcho
                : null;
        PlanView? plan = tank.Proposal is var (wanted, utc, wasSent)
            ? new PlanView(
                utc,
                wasSent,
                Brief(wanted.Kind == SetPointKind.Outflow ? wanted.SetPoints[0] * 1000 : null),
                Brief(wanted.Kind == SetPointKind.Opening ? wanted.SetPoints[0] : null),
                wanted.Explanation,
                echo?.Verdict,
                echo?.Why
            )
            : null;
        return new TankDetail(
            Now.Utc,
            StateOf(tank),
            report?.Reason,
            report?.Prediction is { } ahead
                ? new PredictionView(
                    trend.PredictedAt,
                    Prediction.StepS,
                    [
                        .. ahead
                            .LevelsM.Select(level => Brief(level))
                            .TakeWhile(level => level is not null)
                            .OfType<double>(),
                    ],
                    Brief(ahead.OverflowM3) ?? 0
                )
                : null,
            plan,
            node.Orders.LatestManualOf(tankId) is { } order ? OrderView.Of(order) : null,
            ProbeNames
                .WithUnit.Where(probe => report?.Probes.ContainsKey(probe.Key) == true)
                .ToDictionary(
                    probe => JsonNamingPolicy.CamelCase.ConvertName(probe.Value),
                    probe => Brief(report?.Probe(probe.Key))
                ),
            Brief(report?.OxygenSetPointMgL.OrNull()),
            [.. trend.Points]
        );
    }

    private (SetPointKind, double)? AskedOf(TankContact tank, TankReport report) =>
        report.Mode == Mode.Manual
            ? (
                node.Orders.LatestManualOf(tank.Node.Id)
                    is
                {
                    Command: ManualCommand { DurationS: > 0 } manual,
                    State: OrderState.Accepted or OrderState.Limited
                }
                    ? (manual.Kind, manual.Value)
                    : null
            )
        : tank.Proposal is var (wanted, _, _) ? (wanted.Kind, wanted.SetPoints[0])
        : null;

    private TankState StateOf(TankContact tank)
    {
        TankReport? report = tank.Report;
        double? levelM = Brief(report?.LevelM.OrNull());
        return new TankState(
            tank.Node.Id,
            link.IsOnline(tank.Node.Id),
            node.FreshReport(tank, Now) is null,
            Brief(Now.MonotonicS - tank.HeardAtS),
            report?.Mode,
            report?.IsShadow == true,
            levelM,
            levelM is { } known ? Brief(tank.Node.Tank?.Storage.FillingAt(known)) : null,
            Brief(report?.InflowM3s.OrNull() * 1000),
            Brief(report?.OutflowM3s.OrNull() * 1000),
            Brief(report?.Opening.OrNull()),
            Brief(report?.Prediction?.TimeToOverflowS),
            report?.Spills.IsSpilling == true,
            [
                .. (report?.Alarms ?? []).Select(alarm => new AlarmView(
                    alarm.Kind,
                    alarm.State,
                    AlarmGuide.Of(alarm.Kind).Priority,
                    AlarmGuide.Of(alarm.Kind).Text,
                    trends[tank.Node.Id].SinceOf(alarm.Kind)
                )),
            ]
        );
    }

    private RainView RainAt(string gauge) =>
        new(
            gauge,
            Brief(
                node.Contacts.Where(tank => tank.Node.Gauge == gauge && node.FreshReport(tank, Now) is not null)
                    .Select(tank => trends[tank.Node.Id].RainMmPerHour)
                    .FirstOrDefault(rate => rate is not null)
            )
        );

    // Without a stated limit, the plant is taken to be sized for what the last tanks send on their own.
    private PlantLoadView PlantLoad()
    {
        Network network = settings.Network;
        TankContact[] last = [.. node.Contacts.Where(tank => network.NextTankBelow(tank.Index) < 0)];
        double?[] flowsM3s = [.. last.Select(tank => node.FreshReport(tank, Now)?.OutflowM3s.OrNull())];
        double capacityM3s = ((double?[])[node.Planner?.AtPlant?.CapacityM3s, network.PlantLimitM3s]).FirstOrDefault(
            limit => limit < double.PositiveInfinity
        ) ?? last.Sum(tank => tank.Node.Tank?.AutonomousCeilingM3s ?? 0);
        return new PlantLoadView(
            flowsM3s.Contains(null) ? null : Brief(flowsM3s.Sum() * 1000),
            Brief(capacityM3s * 1000),
            [.. (node.Planner?.AtPlant?.Loads ?? []).Select(load => Brief(load.FlowM3s * 1000) ?? 0)]
        );
    }
}
