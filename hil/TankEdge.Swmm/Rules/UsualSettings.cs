using TankEdge.Core.Runoff;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Rules;

/// <summary>Finds what a model's rules usually set, by trying them without flow or rain.</summary>
internal static class UsualSettings
{
    private const int Trials = 9;

    /// <summary>
    /// By link, the median of its settings through the model's period, with the tanks empty, half full and full in
    /// turn.
    /// </summary>
    public static double[] Of(InpModel model, IReadOnlyCollection<(Node Node, double DepthM)> tanks)
    {
        ModelState state = new(model);
        Array.Fill(state.Settings, 1);
        RainSeries dry = new(
            ["dry"],
            TimeSpan.FromHours(1),
            [model.Start],
            [
                [0],
            ]
        );
        ModelRules rules = new(
            new RunPlan(model, model.Start, model.End)
            {
                Rain = new GaugeColumns(dry, [.. model.Gauges.All.Select(_ => -1)]),
            },
            state
        );
        double gapS = Math.Max(
            (model.End - model.Start).TotalSeconds / Trials,
            ModelRules.TimingOf(model).RuleStepS + 1
        );
        double[][] trials = new double[Trials][];
        for (int trial = 0; trial < Trials; trial++)
        {
            foreach ((Node node, double depthM) in tanks)
                state.DepthsM[node.Index] = trial % 3 * depthM / 2;
            trials[trial] = [.. state.Settings];
            rules.Apply(model.Start.AddSeconds(trial * gapS), 1, trials[trial]);
        }

        return [.. model.Links.All.Select(link => trials.Select(set => set[link.Index]).Order().ElementAt(Trials / 2))];
    }
}
