using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Planning.EqualFilling;
using TankEdge.Planning.Forecasts;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// Receding-horizon optimisation of every outflow that can be steered, at the prices of <see cref="CostModel"/>. If the
/// solver fails, equal-filling stands in.
/// </summary>
public sealed class PredictivePlanner(
    Network network,
    PredictiveSettings settings,
    EqualFillingSettings fallbackSettings
) : INetworkPlanner, IDisposable
{
    // In dry weather no solve is needed while open outlets would fill no tank beyond this.
    private const double CalmFillingMax = 0.8;
    private const int SetPointsSent = 4;

    private readonly CostModel costs = new(network, settings);
    private readonly NetworkObserver observer = new(network, settings, new RainGuess());
    private readonly EqualFillingPlanner fallback = new(network, fallbackSettings);
    private readonly LoadPrices? loads = settings.Objective == SpillObjective.Load ? new(network, settings) : null;
    private NodeModel[] programmed = [];
    private FlowProgramme? programme;
    private Horizon? horizon;

    public string? Trouble { get; private set; }

    public ForecastSummary? Forecast => observer.Forecast;

    public double RainThatCannotWaitMm => 0.15;

    /// <summary>How often the solver has been called.</summary>
    public long Solves { get; private set; }

    public IReadOnlyList<Trajectory?> Plan(NetworkState state)
    {
        try
        {
            if (TryPlan(state) is { } trajectories)
            {
                Trouble = null;
                return trajectories;
            }

            Trouble = state.Deadline.IsCancellationRequested
                ? "The solver ran out of time."
                : "The solver found no optimum.";
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // This includes a native library that cannot be loaded.
            Trouble = $"The solver failed: {error.GetBaseException().Message.Split('\n')[0]}";
        }

        Dispose();
        return fallback.Plan(state);
    }

    public void Dispose()
    {
        programme?.Dispose();
        programme = null;
        programmed = [];
    }

    private Trajectory?[]? TryPlan(NetworkState state)
    {
        NodeModel[] models = NodeModel.AllOf(network, state);
        observer.Update(state, models);
        loads?.Update(state, models);
        if (costs.Update(state, observer))
        {
            horizon = null;
            Dispose();
        }

        horizon ??= HorizonFor(Math.Max(state.StepS, 300));
        Outlook outlook = observer.LookAhead(horizon, state.Utc);
        if (
            !Array.Exists(models, model => model.IsSteerable)
            || (!observer.IsWet && IsCalm(outlook.CopyOfStart(), models))
        )
        {
            return
            [
                .. models.Select(
                    (model, node) =>
                        model.IsSteerable
                            ? new Trajectory(
                                SetPointKind.Outflow,
                                [FullFlowM3s(model, state.Reports[node])],
                                "Dry weather: nothing needs holding back."
                            )
                            : null
                ),
            ];
        }

        bool[] reached = FlowProgramme.Reached(network, models);
        outlook.RunAll([.. models.Select((model, node) => reached[node] ? null : model)]);
        if (
            programme is null
            || !models
                .Index()
                .All(model =>
                    reached[model.Index]
                        ? model.Item.IsCloseTo(programmed[model.Index])
                        : !programmed[model.Index].IsSteerable
                )
        )
        {
            Dispose();
            Reservoir?[] reservoirs =
            [
                .. models.Select((model, node) => reached[node] ? costs.ReservoirOf(node, model) : null),
            ];
            programme = new FlowProgramme(network, horizon, reservoirs, costs.Shared, settings.IterationsPerRowMax);
            programmed = models;
        }

        Solves++;
        programme.Expect(costs.RisksOf(outlook, reached, observer.SinceRainS));
        if (loads?.Prices(state, horizon) is { } prices)
            programme.Price((node, _) => prices[node]);
        if (!programme.Solve(outlook, observer.OutflowsM3s, state.Deadline))
            return null;
        costs.Note(outlook);
        PlanExplainer explainer = new(network, outlook, costs.Weights);
        return
        [
            .. models.Select(
                (model, node) =>
                    model.IsSteerable && programme.ReservoirAt(node) is { } reservoir
                        ? TrajectoryOf(node, reservoir, outlook, explainer, FullFlowM3s(model, state.Reports[node]))
                        : null
            ),
        ];
    }

    // What the outlet passes from a full tank opens it fully at any lower level too.
    private static double FullFlowM3s(NodeModel model, TankReport? report) =>
        model.Node.Tank is { } tank
            ? Math.Min(
                model.Opening * tank.Outlet.CapacityM3sAt(Math.Max(report?.LevelM.OrNull() ?? 0, tank.Storage.DepthM)),
                model.Node.PipeLimitM3s
            )
            : 0;

    // A plant's inlet holds minutes of flow, and coarse steps would hide the peaks that make it spill. They would also
    // blur rain that is known.
    private Horizon HorizonFor(double stepS) =>
        settings.Plant.TankId is not null
            ? Horizon.Receding(stepS, Math.Max(settings.HorizonS, network.TravelsToPlantS().Max() + 1800), growthMax: 2)
        : costs.ForesightS > 0 ? Horizon.Receding(stepS, Math.Max(settings.HorizonS, costs.ForesightS), growthMax: 9)
        : Horizon.Receding(stepS, settings.HorizonS);

    private bool IsCalm(Outlook open, NodeModel[] models)
    {
        if (!open.RunAll(models))
            return false;
        foreach (int node in network.UpstreamFirst)
        {
            double limitM3 = Math.Max(
                CalmFillingMax * (network.Nodes[node].Tank?.Storage.CapacityM3 ?? 0),
                open.StartM3[node]
            );
            if (open.OverflowM3[node].Sum() > 0 || open.VolumeM3[node].Max() > limitM3 + 1e-6)
                return false;
        }

        return open.SparesPlant;
    }

    // Where the programme's outlet is at its capacity, the real one opens fully: its curve lies above the straight
    // lines.
    private static Trajectory TrajectoryOf(
        int node,
        Reservoir reservoir,
        Outlook outlook,
        PlanExplainer explainer,
        double fullM3s
    )
    {
        double[] flowsM3s = new double[Math.Min(SetPointsSent, outlook.Horizon.Count)];
        bool startsFullyOpen = false;
        for (int step = 0; step < flowsM3s.Length; step++)
        {
            double stepS = outlook.Horizon.StepsS[step];
            double capacityM3s =
                (
                    reservoir.FlowM3sAt(step == 0 ? outlook.StartM3[node] : outlook.VolumeM3[node][step - 1])
                    + reservoir.FlowM3sAt(outlook.VolumeM3[node][step])
                ) / 2;
            double flowM3s = outlook.OutflowM3[node][step] / stepS;
            double bypassedM3s = Math.Min(
                outlook.InflowM3[node][step] / stepS,
                reservoir.Model.Node.Tank?.BypassM3s ?? 0
            );
            bool isFullyOpen = flowM3s >= 0.99 * capacityM3s;
            flowsM3s[step] = isFullyOpen ? fullM3s : Math.Clamp(flowM3s - bypassedM3s, 0, fullM3s);
            startsFullyOpen = step == 0 ? isFullyOpen : startsFullyOpen;
        }

        return new Trajectory(SetPointKind.Outflow, flowsM3s, explainer.Explain(node, startsFullyOpen))
        {
            StepS = outlook.Horizon.StepsS[0],
        };
    }
}
