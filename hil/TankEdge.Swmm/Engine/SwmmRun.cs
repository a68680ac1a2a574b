namespace TankEdge.Swmm.Engine;

/// <summary>
/// A started model in the child process. SWMM's API gives flows but no totals, so this adds them up at every routing
/// step, by the trapezoid rule as SWMM's own balance does. All values are in the model's units.
/// </summary>
/// <param name="nodes">SWMM's number for each of the parent's nodes.</param>
/// <param name="links">The same for the links.</param>
internal sealed class SwmmRun(SwmmApi api, double lengthSeconds, int[] nodes, int[] links)
{
    private readonly Meter laterals = new(api, SwmmValue.NodeLateralFlow, nodes);
    private readonly Meter overflows = new(api, SwmmValue.NodeOverflow, nodes);
    private readonly Meter flows = new(api, SwmmValue.LinkFlow, links);

    public double Seconds { get; private set; }

    public void Steer(int link, double setting) => api.Set(SwmmValue.LinkSetting, links[link], setting);

    public void Step()
    {
        double nextSeconds = api.Step() ?? lengthSeconds;
        laterals.Add(nextSeconds - Seconds);
        overflows.Add(nextSeconds - Seconds);
        flows.Add(nextSeconds - Seconds);
        Seconds = nextSeconds;
    }

    /// <summary>
    /// Writes for each node its depth, lateral flow, lateral total and overflow total, and then for each link its
    /// setting, flow and total.
    /// </summary>
    /// <param name="atSeconds">
    /// Within the last step. To cut that step short would change SWMM's result, so the totals are taken back instead.
    /// </param>
    public void Write(BinaryWriter message, double atSeconds)
    {
        double backSeconds = Seconds - atSeconds;
        for (int node = 0; node < nodes.Length; node++)
        {
            message.Write(api.Get(SwmmValue.NodeDepth, nodes[node]));
            message.Write(laterals.Flow(node));
            message.Write(laterals.Total(node, backSeconds));
            message.Write(overflows.Total(node, backSeconds));
        }

        for (int link = 0; link < links.Length; link++)
        {
            message.Write(api.Get(SwmmValue.LinkSetting, links[link]));
            message.Write(flows.Flow(link));
            message.Write(flows.Total(link, backSeconds));
        }
    }

    private sealed class Meter(SwmmApi api, SwmmValue value, int[] elements)
    {
        private readonly double[] flows = [.. elements.Select(element => api.Get(value, element))];
        private readonly double[] means = new double[elements.Length];
        private readonly double[] totals = new double[elements.Length];

        public double Flow(int index) => flows[index];

        public double Total(int index, double backSeconds) => totals[index] - (means[index] * backSeconds);

        public void Add(double seconds)
        {
            for (int index = 0; index < elements.Length; index++)
            {
                double flow = api.Get(value, elements[index]);
                means[index] = (flows[index] + flow) / 2;
                totals[index] += means[index] * seconds;
                flows[index] = flow;
            }
        }
    }
}
