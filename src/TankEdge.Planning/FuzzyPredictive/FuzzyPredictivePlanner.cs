using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Planning.Forecasts;
using TankEdge.Planning.Goals;
using TankEdge.Planning.Observers;
using TankEdge.Planning.Predictive;
using static System.FormattableString;

namespace TankEdge.Planning.FuzzyPredictive;

internal sealed record FuzzyPredictiveSettings
{
    public GoalSet Goals { get; init; } = SewerGoals.Usual;

    public SearchSettings Search { get; init; } = new(EvaluationsMax: 2500);

    public double HorizonS { get; init; } = 7200;
}

/// <summary>
/// Regneri's fuzzy predictive control: a pattern search for the outflows that best satisfy the operator's goals over
/// the next hours. In dry weather it does not search, and each tank may send its autonomous ceiling.
/// </summary>
internal sealed class FuzzyPredictivePlanner(
    Network network,
    FuzzyPredictiveSettings settings,
    PredictiveSettings shared
) : INetworkPlanner
{
    // Wet-weather control is on while the ceilings would let more than this share of all storage fill, or a tank or the
    // inlet spill.
    private const double WetFilling = 0.03;

    // Which tank's water should go first depends on how long the rain lasts, so the pollution goals plan for more.
    private readonly InterceptorObserver observer = new(
        network,
        shared,
        SewerGoals.PursueLoad(settings.Goals) ? new RainGuess() : null
    );
    private readonly WaterWeights weights = new(network, shared);
    private readonly Horizon horizon = Rollout.HorizonFor(network, settings.HorizonS);
    private readonly PatternSearch search = settings.Search.Start("sewer");
    private readonly double[] measures = new double[settings.Goals.Goals.Count];
    private readonly (double FirstM3s, double LaterM3s)?[] previous = new (double, double)?[network.Nodes.Count];

    public double RainThatCannotWaitMm => 0.15;

    public IReadOnlyList<Judgement> Judgements { get; private set; } = [];

    public ForecastSummary? Forecast => observer.Forecast;

    public PlantOutlook? AtPlant { get; private set; }

    public IReadOnlyList<Trajectory?> Plan(NetworkState state)
    {
        NodeModel[] models = NodeModel.AllOf(network, state);
        weights.Update(state);
        observer.Update(state, models);
        Rollout rollout = new(network, models, observer.LookAhead(state, horizon), shared.Plant, weights.Of);
        int[] tanks = [.. Enumerable.Range(0, models.Length).Where(node => models[node].IsSteerable)];
        double Permitted(int node, double flowM3s) => Math.Max(flowM3s, LeastM3s(node, state));
        double Score(double[] flowsM3s)
        {
            for (int tank = 0; tank < tanks.Length; tank++)
            {
                rollout.Wish(
                    tanks[tank],
                    Permitted(tanks[tank], flowsM3s[2 * tank]),
                    Permitted(tanks[tank], flowsM3s[(2 * tank) + 1])
                );
            }
            rollout.Play();
            SewerGoals.Measure(rollout, shared.Plant, measures);
            return settings.Goals.Score(measures);
        }

        double[] ceilingsM3s = Both(tanks, node => (CeilingM3s(node), CeilingM3s(node)));
        Score(ceilingsM3s);
        bool isWet =
            rollout.Sum().Filling > WetFilling
            || tanks.Any(node => rollout.SpilledM3At(node) >= 1 || rollout.InletSpills);
        var trajectories = new Trajectory?[models.Length];
        if (isWet)
        {
            double[] warmM3s = Both(tanks, node => previous[node] ?? (CeilingM3s(node), CeilingM3s(node)));
            Score(
                search.Maximise(Axes(tanks, models, rollout.CapacityM3s), [warmM3s, ceilingsM3s], Score, state.Deadline)
            );
        }

        Judgements = isWet ? [settings.Goals.Judge(Judgement.Sewer, state.Utc, measures)] : [];
        AtPlant = PlantOutlook.Of(state.Utc, rollout);
        string verdict = isWet ? Judgements[0].Summary : "";
        foreach (int node in tanks)
        {
            // A wish for more than the tank will have would let a sudden shower through to a plant that has no room for
            // it.
            (double firstM3s, double nextM3s) = rollout.SentBy(node);
            firstM3s = Permitted(node, firstM3s);
            previous[node] = isWet ? rollout.WishesOf(node) : null;
            trajectories[node] = isWet
                ? new Trajectory(
                    SetPointKind.Outflow,
                    [firstM3s, Permitted(node, nextM3s)],
                    Explain(firstM3s, rollout.SpilledM3At(node), verdict)
                )
                {
                    StepS = Rollout.FirstSteps * Rollout.StepS,
                }
                : new Trajectory(
                    SetPointKind.Outflow,
                    [Permitted(node, CeilingM3s(node))],
                    "Dry weather: nothing needs holding back."
                );
        }

        return trajectories;
    }

    private static double[] Both(int[] tanks, Func<int, (double First, double Later)> of) =>
        [.. tanks.Select(of).SelectMany(pair => (double[])[pair.First, pair.Later])];

    private static string Explain(double flowM3s, double spilledM3, string verdict) =>
        Invariant($"Fuzzy-predictive sends {flowM3s * 1000:0.#} L/s. {verdict}")
        + (spilledM3 >= 1 ? Invariant($" Expected overflow here: {spilledM3:0} m³.") : "");

    private double LeastM3s(int node, NetworkState state) =>
        network.Nodes[node].Tank is { Permit: not null } tank
            ? TankStatus.PermittedLeastM3s(tank, TankStatus.Filling(tank, state.Reports[node]) ?? 0)
            : 0;

    private double CeilingM3s(int node) => network.Nodes[node].Tank?.AutonomousCeilingM3s ?? 0;

    private Axis[] Axes(int[] tanks, NodeModel[] models, double plantM3s)
    {
        double stepM3s = 2 * tanks.Average(CeilingM3s);
        return
        [
            .. tanks.SelectMany(node =>
            {
                double mostM3s = Math.Min(
                    models[node].FlowM3sAt(network.Nodes[node].Tank?.Storage.CapacityM3 ?? 0),
                    2 * plantM3s
                );
                Axis first = new(
                    0,
                    mostM3s,
                    Math.Min(2 * CeilingM3s(node), mostM3s),
                    stepM3s > 0 ? stepM3s : mostM3s,
                    Group: 0
                );
                return (Axis[])[first, first with { Group = 1 }];
            }),
        ];
    }
}
