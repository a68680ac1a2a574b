using TankEdge.Core.Networks;

namespace TankEdge.Records.Monthly;

/// <summary>The pipes of one side of a replay: what is on its way, and what has spilled.</summary>
internal sealed class ReplayedSewer(Network network)
{
    // For each node and last for the plant, a ring of what arrives in the coming steps.
    private readonly double[,] comingM3 = new double[
        network.Nodes.Count + 1,
        (int)(network.Nodes.Max(node => node.TravelS) / TankCourse.StepS) + 3
    ];
    private int now;

    /// <summary>By node index, and last at the plant's inlet.</summary>
    public double[] SpilledM3 { get; } = new double[network.Nodes.Count + 1];

    public double TotalM3 { get; private set; }

    private int Plant => network.Nodes.Count;

    public double TakeArrivedM3(int node)
    {
        double arrivedM3 = comingM3[node, now];
        comingM3[node, now] = 0;
        return arrivedM3;
    }

    /// <summary>Deals with the water at an overflow without storage.</summary>
    public void Split(int node, double ownM3)
    {
        double arrivedM3 = TakeArrivedM3(node) + ownM3;
        double sentM3 = Math.Min(arrivedM3, network.Nodes[node].PipeLimitM3s * TankCourse.StepS);
        sentM3 += network.Nodes[node].PassOnShare * (arrivedM3 - sentM3);
        Leave(node, sentM3, arrivedM3 - sentM3);
    }

    public void Leave(int node, double sentM3, double overflowM3)
    {
        NetworkNode place = network.Nodes[node];
        double delaySteps = place.TravelS / TankCourse.StepS;
        double pipedM3 = sentM3 * (1 + place.Infiltration);
        Send(network.DownstreamOf(node), (int)delaySteps, pipedM3 * (1 - (delaySteps % 1)));
        Send(network.DownstreamOf(node), (int)delaySteps + 1, pipedM3 * (delaySteps % 1));

        // The node beside may have had its turn in this step.
        if (network.DiversionOf(node) is { } beside)
            Send(beside, 1, overflowM3);
        else
            Spill(node, overflowM3);
    }

    public void EndStep()
    {
        Spill(Plant, Math.Max(TakeArrivedM3(Plant) - (network.PlantLimitM3s * TankCourse.StepS), 0));
        now = (now + 1) % comingM3.GetLength(1);
    }

    public void ForgetSpills()
    {
        Array.Clear(SpilledM3);
        TotalM3 = 0;
    }

    private void Send(int node, int delaySteps, double volumeM3) =>
        comingM3[node < 0 ? Plant : node, (now + delaySteps) % comingM3.GetLength(1)] += volumeM3;

    private void Spill(int node, double volumeM3)
    {
        SpilledM3[node] += volumeM3;
        TotalM3 += volumeM3;
    }
}
