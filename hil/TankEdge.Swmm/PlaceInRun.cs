using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm;

/// <summary>One tank or overflow of a running model, with its outlets as one.</summary>
public sealed class PlaceInRun
{
    private readonly Node node;
    private readonly Passage[] outlets;
    private readonly Passage[] gates;
    private readonly Passage[] pumps;
    private readonly IModelEngine engine;

    internal PlaceInRun(Node node, Passage[] outlets, IModelEngine engine)
    {
        this.node = node;
        this.outlets = outlets;
        this.engine = engine;
        gates = [.. outlets.Where(link => link is not (Conduit or PumpLink))];
        pumps = [.. outlets.OfType<PumpLink>().OrderBy(pump => pump.StartDepthM)];
    }

    public double DepthM => engine.State.DepthsM[node.Index];

    public double OutflowM3s => Leaving(engine.State.FlowsM3s);

    /// <summary>All that has left by its outlets.</summary>
    public double SentM3 => Leaving(engine.State.PassedM3);

    public int RunningPumps
    {
        get
        {
            int running = 0;
            foreach (Passage pump in pumps)
                running += engine.State.Settings[pump.Index] > 0 ? 1 : 0;
            return running;
        }
    }

    /// <summary>Its first gate's setting, or null if it has none.</summary>
    public double? GateSetting => gates is [var first, ..] ? engine.State.Settings[first.Index] : null;

    /// <summary>Its gate's setting, or else the share of its pumps that run.</summary>
    public double Opening => GateSetting ?? (pumps.Length > 0 ? (double)RunningPumps / pumps.Length : 1);

    /// <summary>Sets each gate to an opening, and runs that share of the pumps, in the order of their start.</summary>
    public void Steer(double opening)
    {
        foreach (Passage gate in gates)
            engine.Steer(gate, opening);
        for (int pump = 0; pump < pumps.Length; pump++)
            engine.Steer(pumps[pump], Math.Round(Math.Clamp((opening * pumps.Length) - pump, 0, 1), 6));
    }

    // A pipe may be drawn against its flow.
    private double Leaving(double[] byLink)
    {
        double sum = 0;
        foreach (Passage link in outlets)
            sum += link.To == node ? -byLink[link.Index] : byLink[link.Index];
        return sum;
    }
}
