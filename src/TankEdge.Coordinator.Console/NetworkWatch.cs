using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Core.Time;
using TankEdge.Planning;
using static TankEdge.Coordinator.ControlRoom.Figures;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>
/// Turns what the coordinator knows into the console's views. Use it from one thread at a time, with the node.
/// </summary>
/// <param name="predecessor">The one for the network file before it changed.</param>
internal sealed class NetworkWatch(
    CoordinatorSettings settings,
    CoordinatorNode node,
    ICoordinatorLink link,
    NetworkWatch? predecessor = null
)
{
    private readonly Dictionary<string, TankTrend> trends = settings.Network.Tanks.ToDictionary(
        tank => tank.Id,
        tank => predecessor?.trends.GetValueOrDefault(tank.Id) ?? new TankTrend()
    );
    private readonly Dictionary<string, SpillSighting> sightings = predecessor?.sightings ?? [];
    private readonly int revision = predecessor?.revision + 1 ?? 0;

    public Moment Now { get; private set; } = predecessor?.Now ?? default;

    public NetworkView Layout { get; } =
        new(
            settings.Network.Id,
            Names.Of(settings.Strategy),
            [
                .. settings.Network.Nodes.Select(place => new NodeView(
                    place.Id,
                    place.DrainsTo,
                    place.SpillsTo,
                    place.OverflowsTo,
                    place.TravelS,
                    place.Tank is { } tank
                        ? new TankShape(
                            tank.Storage.DepthM,
                            tank.Storage.CapacityM3,
                            Names.Of(tank.Outlet.Kind),
                            tank.Outlet.RatedFlowM3s * 1000,
                            tank.AutonomousCeilingM3s * 1000,
                            tank.Controlled,
                            [.. tank.Outlet.Parts.Select(ShapeOf)]
                        )
                        : null
                )),
            ]
        );

    public Coordination Coordination =>
        new(
            settings.IsAdvisory,
            settings.Strategy != NetworkStrategy.None && node.Sender.SendsPlans(Now),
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
            sightings[tank.Node.Id] = sightings
                .GetValueOrDefault(tank.Node.Id)
                .After(node.FreshReport(tank, now), now.Utc);
            if (tank.Report is { } report)
                trends[tank.Node.Id].Follow(report, now.Utc, now.MonotonicS, AskedOf(tank, report));
        }
    }

    public IEnumerable<WatchedOutfall> Outfalls()
    {
        foreach (NetworkNode place in settings.Network.Nodes)
        {
            if (place.Tank is { } tank && settings.Outfalls.TryGetValue(place.Id, out Outfall? outfall))
                yield return new WatchedOutfall(place.Id, tank, outfall, sightings.GetValueOrDefault(place.Id));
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
            sandbox,
            revision,
            node.WeighedForecast is { } used
                ? new ForecastView(
                    used.Source,
                    Math.Round(used.AgeSAt(Now.Utc)),
                    used.ReachS,
                    Brief(used.ExpectedMm),
                    Math.Round(used.Weight, 3)
                )
                : null
        );

    public TankDetail Detail(string tankId)
    {
        TankContact tank = node.ContactOf(tankId);
        TankTrend trend = trends[tankId];
        TankReport? last = tank.Report;
        TankReport? fresh = node.FreshReport(tank, Now);
        double? IfFresh(double? value) => fresh is null ? null : Brief(value);

        return new TankDetail(
            Now.Utc,
            StateOf(tank),
            last?.Reason,
            fresh?.Prediction is { } ahead ? ViewOf(ahead, trend.PredictedAt) : null,
            PlanOf(tank, outletId: null),
            ManualOf(tankId, outletId: null),
            (last is null ? [] : ReportedValues.ProbesOf(last)).ToDictionary(
                probe => probe.Name,
                probe => IfFresh(probe.Reading.OrNull())
            ),
            IfFresh(last?.OxygenSetPointMgL.OrNull()),
            [
                .. PointsOf(last)
                    .Select(point => new PointView(
                        point.Name,
                        point.Title,
                        point.Unit,
                        IfFresh(point.Reading.OrNull())
                    )),
            ],
            [
                .. (last?.Outlets ?? []).Select(outlet => new OutletView(
                    outlet.Id,
                    fresh is null ? null : outlet.Mode,
                    outlet.Reason,
                    IfFresh(ReportedValues.OutletOpening.Of(outlet)),
                    IfFresh(ReportedValues.OutletOutflow.Of(outlet)),
                    IfFresh(ReportedValues.OutletSetPoint.Of(outlet)),
                    IfFresh(ReportedValues.OutletSetPointOpening.Of(outlet)),
                    PlanOf(tank, outlet.Id),
                    ManualOf(tankId, outlet.Id)
                )),
            ],
            [.. trend.Points]
        );
    }

    private static OutletShape ShapeOf(TankOutlet outlet) =>
        new(outlet.Id, Names.Of(outlet.Outlet.Kind), outlet.Outlet.RatedFlowM3s * 1000, outlet.Controlled);

    private static PredictionView ViewOf(Prediction ahead, DateTime from) =>
        new(
            from,
            Prediction.StepS,
            [.. ahead.LevelsM.Select(level => Brief(level)).TakeWhile(level => level is not null).OfType<double>()],
            Brief(ahead.OverflowM3) ?? 0
        );

    private static List<ShownPoint> PointsOf(TankReport? report)
    {
        if (report is null)
            return [];
        ReportedValue<TankReport> oxygen = ReportedValues.OxygenSetPoint;
        ShownPoint[] aeration = report.OxygenSetPointMgL.IsGood
            ? [new(oxygen.Name, oxygen.Title, oxygen.Unit, report.OxygenSetPointMgL)]
            : [];
        return [.. ReportedValues.ProbesOf(report), .. aeration, .. ReportedValues.OwnPointsOf(report)];
    }

    private static PlanView? PlanOf(TankContact tank, string? outletId)
    {
        if (tank.Proposal is not var (proposed, utc, wasSent))
            return null;

        // Where each outlet has its own plan, the tank has none.
        bool isByOutlet = proposed.Outlets is not null && tank.Report?.Outlets.Count > 0;
        Trajectory? wanted =
            outletId is not null ? proposed.Outlets?.GetValueOrDefault(outletId)
            : isByOutlet ? null
            : proposed;
        if (wanted is null)
            return null;

        CommandEcho? echo = tank
            .Plans.Where(sent => sent.Plan.OutletId == outletId)
            .Select(sent => sent.EchoIn(tank.Report))
            .FirstOrDefault();
        return new PlanView(
            utc,
            wasSent,
            Brief(wanted.Kind == SetPointKind.Outflow ? wanted.SetPoints[0] * 1000 : null),
            Brief(wanted.Kind == SetPointKind.Opening ? wanted.SetPoints[0] : null),
            wanted.Explanation,
            echo?.Verdict,
            echo?.Why
        );
    }

    private OrderView? ManualOf(string tankId, string? outletId) =>
        node.Orders.LatestManualOf(tankId, outletId) is { } order ? OrderView.Of(order) : null;

    private (SetPointKind, double)? AskedOf(TankContact tank, TankReport report) =>
        report.Mode == Mode.Manual
            ? (
                node.Orders.LatestManualOf(tank.Node.Id)
                    is {
                        Command: ManualCommand { DurationS: > 0 } manual,
                        State: OrderState.Accepted or OrderState.Limited
                    }
                    ? (manual.Kind, manual.Value)
                    : null
            )
        : tank.Proposal is var (wanted, _, _) ? (wanted.Kind, wanted.SetPoints[0])
        : null;

    // The alarms of a stale report stay: they may still stand, and nobody may have seen them yet.
    private TankState StateOf(TankContact tank)
    {
        TankReport? report = node.FreshReport(tank, Now);
        double? levelM = Brief(report?.LevelM.OrNull());
        return new TankState(
            tank.Node.Id,
            link.IsOnline(tank.Node.Id),
            report is null,
            Brief(Now.MonotonicS - tank.HeardAtS),
            report?.Mode,
            tank.Report?.IsShadow == true,
            levelM,
            levelM is { } known ? Brief(tank.Node.Tank?.Storage.FillingAt(known)) : null,
            Brief(report?.InflowM3s.OrNull() * 1000),
            Brief(report?.OutflowM3s.OrNull() * 1000),
            Brief(report?.Opening.OrNull()),
            Brief(report?.Prediction?.TimeToOverflowS),
            report?.Spills.IsSpilling == true,
            tank.Report is { } last ? [.. last.Alarms.Select(alarm => ViewOf(alarm, last))] : []
        );
    }

    private AlarmView ViewOf(AlarmStatus alarm, TankReport report)
    {
        AlarmDefinition definition = report.DefinitionOf(alarm);
        DateTime since = trends[report.TankId].SinceOf(alarm);
        return new(alarm.Kind, alarm.Subject, alarm.Name, alarm.State, definition.Priority, definition.Text, since);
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
