using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Planning.Forecasts;
using TankEdge.Planning.FuzzyPredictive;
using TankEdge.Planning.Goals;
using TankEdge.Planning.Observers;
using TankEdge.Planning.Predictive;
using TankEdge.Process;
using TankEdge.Process.Plant;
using static System.FormattableString;

namespace TankEdge.Planning.Capacity;

/// <param name="Model">The plant as the coordinator takes it to be.</param>
internal sealed record CapacitySettings(PlantDesign Model, double FlowMinM3s, double FlowMaxM3s)
{
    public double OxygenMinGM3 { get; init; } = 0.5;

    public double OxygenMaxGM3 { get; init; } = 3;

    public double EveryS { get; init; } = 1800;

    public GoalSet Goals { get; init; } = PlantGoals.Usual;

    public SearchSettings Search { get; init; } = new(EvaluationsMax: 48, Samples: 4);
}

/// <summary>
/// Chooses the plant's admissible inflow and oxygen set point by running its model over the load that is on its way,
/// and has a sewer planner fill that capacity. Without the plant's probes, the capacity is the inlet's autonomous
/// ceiling.
/// </summary>
internal sealed class CapacityPlanner : INetworkPlanner, IDisposable
{
    private const int PlantSteps = 12;

    // A decision changes the admissible inflow by no more than this share of the design flow: sludge moves for hours.
    private const double ChangeMax = 0.15;

    private readonly Network network;
    private readonly CapacitySettings settings;
    private readonly PlantInlet plant;
    private readonly int inlet;
    private readonly Tank tank;
    private readonly INetworkPlanner sewer;
    private readonly InterceptorObserver interceptor;
    private readonly PlantObserver observer;
    private readonly TreatmentPlant trial;
    private readonly Horizon horizon;
    private readonly PatternSearch search;
    private readonly Queue<(double AtS, double FlowM3s)> promises = [];
    private (double FlowM3s, double OxygenGM3, string Why)? choice;
    private PlantOutlook? outlook;
    private double nowS;
    private double decidedAtS = double.NegativeInfinity;

    /// <param name="sewerPlanner">
    /// Is given the network with an inlet that it cannot steer, and that passes the design flow.
    /// </param>
    public CapacityPlanner(
        Network real,
        CapacitySettings settings,
        PredictiveSettings shared,
        Func<Network, INetworkPlanner> sewerPlanner
    )
    {
        this.settings = settings;
        plant = shared.Plant;
        inlet = real.IndexOf(shared.Plant.TankId ?? "");
        tank = real.Nodes.ElementAtOrDefault(inlet)?.Tank
            ?? throw new ArgumentException("The plant needs an inlet tank.", nameof(shared));
        Tank throttled = tank with
        {
            Controlled = false,
            Outlet = Outlet.Throttle(tank.AutonomousCeilingM3s),
            StaticOpening = 1,
        };
        network = new Network(
            real.Id,
            real.Nodes.Select((node, index) => index == inlet ? node with { Tank = throttled } : node),
            real.Catchments
        )
        {
            PlantLimitM3s = real.PlantLimitM3s,
        };
        sewer = sewerPlanner(network);
        interceptor = new InterceptorObserver(network, shared);
        observer = new PlantObserver(settings.Model);
        trial = new TreatmentPlant(settings.Model);
        horizon = Rollout.HorizonFor(network, PlantSteps * Rollout.StepS);
        search = settings.Search.Start("plant");
    }

    public string? Trouble => sewer.Trouble;

    public ForecastSummary? Forecast => sewer.Forecast;

    public double RainThatCannotWaitMm => sewer.RainThatCannotWaitMm;

    public IReadOnlyList<Judgement> Judgements { get; private set; } = [];

    public PlantOutlook? AtPlant { get; private set; }

    /// <summary>For tests, which compare the model with the simulated plant.</summary>
    internal PlantObserver Observer => observer;

    private double CapacityM3s => choice?.FlowM3s ?? tank.AutonomousCeilingM3s;

    public IReadOnlyList<Trajectory?> Plan(NetworkState state)
    {
        Judgement? judgement = Decide(state);
        Trajectory?[] trajectories = [.. sewer.Plan(WithCapacity(state))];
        Judgements = judgement is null ? sewer.Judgements : [judgement, .. sewer.Judgements];
        AtPlant = sewer.AtPlant
            ?? new PlantOutlook(outlook?.Utc ?? state.Utc, Rollout.StepS, outlook?.Loads ?? [], CapacityM3s);

        // What was released under a higher capacity is still on its way. Rather than spill it, the plant takes it.
        promises.Enqueue((nowS, CapacityM3s));
        while (promises.Peek().AtS < nowS - horizon.LengthS)
            promises.Dequeue();
        bool isCrowded = TankStatus.Filling(tank, state.Reports[inlet]) > 1 - plant.Reserve;
        double flowM3s = isCrowded ? promises.Max(promise => promise.FlowM3s) : CapacityM3s;
        string why = choice?.Why
            ?? (
                PlantObserver.IsWatched(state.Reports[inlet])
                    ? "It is dry weather."
                    : "A probe of the plant is not known, so this is its design flow."
            );
        trajectories[inlet] = new Trajectory(
            SetPointKind.Outflow,
            [flowM3s],
            Invariant(
                $"The plant admits {flowM3s * 1000:0} L/s{(flowM3s > CapacityM3s ? " to spare its inlet" : "")}. {why}"
            )
        )
        {
            Oxygen = choice is { } chosen ? new Trajectory(SetPointKind.Oxygen, [chosen.OxygenGM3], chosen.Why) : null,
        };
        return trajectories;
    }

    public void Dispose() => (sewer as IDisposable)?.Dispose();

    /// <summary>Follows the plant, and chooses anew if it is time and the weather is wet.</summary>
    internal Judgement? Decide(NetworkState state)
    {
        nowS += state.ElapsedS;
        NodeModel[] models = NodeModel.AllOf(network, WithCapacity(state));
        interceptor.Update(state, models);
        observer.Follow(
            state.Reports[inlet],
            interceptor.SentPerS(inlet).Part(tank.Outlet.RatedFlowM3s),
            interceptor.DryPerS,
            state.ElapsedS
        );
        if (!PlantObserver.IsWatched(state.Reports[inlet]) || !TankStatus.IsSteerable(tank, state.Reports[inlet]))
        {
            choice = null;
            outlook = null;
        }
        else if (choice is null || nowS - decidedAtS >= settings.EveryS - 1)
        {
            return Choose(state, models);
        }
        return null;
    }

    // To the sewer's planner the capacity is what the inlet's outlet really passes. One that takes no plan passes what
    // it did.
    private NetworkState WithCapacity(NetworkState state) =>
        state with
        {
            Reports =
            [
                .. state.Reports.Select(
                    (report, node) =>
                        node == inlet && report is not null
                            ? report with
                            {
                                OutletFactor = PassedM3s(report) / tank.AutonomousCeilingM3s,
                            }
                            : report
                ),
            ],
        };

    private double PassedM3s(TankReport report) =>
        TankStatus.IsSteerable(tank, report)
            ? CapacityM3s
            : Math.Min(
                report.Opening.OrNull() * tank.Outlet.RatedFlowM3s ?? double.PositiveInfinity,
                tank.AutonomousCeilingM3s
            );

    private Judgement? Choose(NetworkState state, NodeModel[] models)
    {
        // The make-up of the load is that of each tank sending its share of the present capacity.
        Rollout rollout = new(network, models, interceptor.LookAhead(state, horizon), plant, _ => 1);
        foreach ((int node, NodeModel model) in models.Index().Where(model => model.Item.IsSteerable))
        {
            double shareM3s = (model.Node.Tank?.AutonomousCeilingM3s ?? 0) * CapacityM3s / tank.AutonomousCeilingM3s;
            rollout.Wish(node, shareM3s, shareM3s);
        }

        rollout.Play();
        outlook = PlantOutlook.Of(state.Utc, rollout);
        Parcel[] load = rollout.AtPlant[..PlantSteps].ToArray();
        if (
            load.Max(step => step.VolumeM3) / Rollout.StepS
            < Math.Min(settings.FlowMinM3s, settings.Model.WetAboveM3PerDay / 86400)
        )
        {
            choice = null;
            return null;
        }

        double[][] influentsGM3 = [.. load.Select(_ => new double[Asm1.Count])];
        for (int step = 0; step < load.Length; step++)
            observer.Split(load[step], influentsGM3[step]);
        double[] measures = new double[settings.Goals.Goals.Count];
        double Score(double[] point)
        {
            trial.CopyFrom(observer.Model);
            trial.OxygenSetPointGM3 = point[1];
            PlantGoals.Measure(trial, point[0], influentsGM3, Rollout.StepS, observer.SolidsFactor, settings, measures);
            return settings.Goals.Score(measures);
        }

        double changeM3s = ChangeMax * tank.AutonomousCeilingM3s;
        double leastM3s = Math.Max(CapacityM3s - changeM3s, settings.FlowMinM3s);
        double mostM3s = Math.Min(CapacityM3s + changeM3s, settings.FlowMaxM3s);
        Axis[] axes =
        [
            new(leastM3s, mostM3s, mostM3s, changeM3s, Group: 0),
            new(settings.OxygenMinGM3, settings.OxygenMaxGM3, settings.OxygenMaxGM3, FirstStep: 0.8, Group: 1),
        ];
        double[] best = search.Maximise(
            axes,
            [
                [CapacityM3s, choice?.OxygenGM3 ?? settings.OxygenMinGM3],
            ],
            Score
        );
        Score(best);
        Judgement judgement = settings.Goals.Judge(Judgement.Plant, state.Utc, measures);
        choice = (
            best[0],
            best[1],
            Invariant($"Its model bears {best[0] * 1000:0} L/s at {best[1]:0.0} mg/L of oxygen. {judgement.Summary}")
        );
        decidedAtS = nowS;
        return judgement;
    }
}
