using TankEdge.Core.Networks;
using TankEdge.Core.Time;
using TankEdge.Simulation.Loop;

namespace TankEdge.Simulation.Plant;

/// <summary>
/// The hydraulics of a run with every outlet at its fixed opening, step by step, for analyses that need the true
/// inflows.
/// </summary>
public sealed class OpenLoopRecord
{
    private readonly List<(double[] ArrivedM3, double[] DeliveredM3, double[] DivertedM3)> steps = [];
    private readonly Network network;

    public OpenLoopRecord(RunSetup setup, double stepS)
    {
        network = setup.Scenario.Network;
        int parts = (int)Math.Ceiling(stepS / setup.Scenario.ModelStepS);
        SewerModel sewer = new(setup, stepS / parts);
        bool diverts = !network.IsTree;
        double[] peaksM3 = new double[sewer.Nodes.Length];
        for (Moment now = new(0, setup.Weather.From); now.Utc < setup.Weather.To; )
        {
            double[] arrivedM3 = new double[peaksM3.Length + 1];
            double[] deliveredM3 = new double[peaksM3.Length];
            double[] divertedM3 = new double[diverts ? peaksM3.Length : 0];
            for (int part = 0; part < parts && now.Utc < setup.Weather.To; part++)
            {
                sewer.Step(now.Utc, (now = now.After(stepS / parts)).Utc);
                for (int node = 0; node < peaksM3.Length; node++)
                {
                    NodeState state = sewer.Nodes[node];
                    arrivedM3[node] += state.LatestInflowM3;
                    deliveredM3[node] += state.LatestDeliveredM3;
                    if (diverts)
                        divertedM3[node] += state.LatestDivertedM3;
                    peaksM3[node] = Math.Max(peaksM3[node], state.VolumeM3 + state.ArrivedM3);
                }

                arrivedM3[^1] += sewer.LatestAtPlantM3;
            }

            steps.Add((arrivedM3, deliveredM3, divertedM3));
        }

        OutfallsM3 = sewer.Outfalls.Sum(outfall => outfall.OverflowM3);
        PeakVolumesM3 = peaksM3;
        OverflowsM3 = [.. sewer.Nodes.Select(node => node.OverflowM3)];
    }

    /// <summary>What separate sewers discharged.</summary>
    public double OutfallsM3 { get; }

    /// <summary>By node.</summary>
    public IReadOnlyList<double> PeakVolumesM3 { get; }

    /// <summary>By node, over the whole run.</summary>
    public IReadOnlyList<double> OverflowsM3 { get; }

    /// <summary>By step and node, with the plant last: what arrived, without what the chosen nodes sent.</summary>
    public IReadOnlyList<double[]> InflowsWithout(IReadOnlyList<bool> chosen) =>
        [
            .. steps.Select(step =>
            {
                double[] inflowsM3 = [.. step.ArrivedM3];
                for (int node = 0; node < chosen.Count; node++)
                {
                    if (!chosen[node])
                        continue;
                    Subtract(inflowsM3, network.DownstreamOf(node), step.DeliveredM3[node]);
                    if (network.DiversionOf(node) is { } side)
                        Subtract(inflowsM3, side, step.DivertedM3[node]);
                }

                return inflowsM3;
            }),
        ];

    private static void Subtract(double[] inflowsM3, int node, double volumeM3)
    {
        Index at = node >= 0 ? node : ^1;
        inflowsM3[at] = Math.Max(inflowsM3[at] - volumeM3, 0);
    }
}
