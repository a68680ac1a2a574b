namespace TankEdge.Process.River;

/// <param name="UpstreamGM3">In the states of RWQM1.</param>
internal sealed record RiverDesign(
    double FlowM3s,
    IReadOnlyList<double> UpstreamGM3,
    IReadOnlyList<ReachDesign> Reaches
)
{
    /// <summary>The light that reaches the algae at noon.</summary>
    public double NoonLightWM2 { get; init; } = 200;

    public double Ph { get; init; } = 8;

    /// <summary>
    /// The share by which the flow from upstream is lower at the start of August, and higher half a year later.
    /// </summary>
    public double FlowSwing { get; init; }

    public double FlowM3sOn(DateTime day) =>
        FlowM3s * (1 - (FlowSwing * Math.Cos(Math.Tau * (day.DayOfYear - 213) / 365)));
}

/// <summary>Reaches in series, each taking discharges at its head. It starts full of the water from upstream.</summary>
internal sealed class RiverModel
{
    private readonly RiverDesign design;
    private readonly double[] waitingM3;
    private readonly double[][] waitingG;
    private RiverKinetics kinetics = new(15);
    private double upstreamM3s;

    /// <param name="start">Null for the mean flow.</param>
    public RiverModel(RiverDesign design, DateTime? start = null)
    {
        this.design = design;
        upstreamM3s = start is { } day ? design.FlowM3sOn(day) : design.FlowM3s;
        Reaches = new RiverTank[design.Reaches.Count][];
        double flowM3s = upstreamM3s;
        foreach ((int index, ReachDesign reach) in design.Reaches.Index())
        {
            flowM3s += reach.SideFlowM3s;
            Reaches[index] =
            [
                .. Enumerable.Range(0, reach.Tanks).Select(_ => new RiverTank(reach, flowM3s, [.. design.UpstreamGM3])),
            ];
        }

        waitingM3 = new double[Reaches.Length];
        waitingG = [.. Reaches.Select(_ => new double[Rwqm1.Count])];
    }

    public RiverTank[][] Reaches { get; }

    public double TemperatureC
    {
        get => kinetics.TemperatureC;
        set => kinetics = value == kinetics.TemperatureC ? kinetics : new RiverKinetics(value);
    }

    public double FreeAmmoniaShare => kinetics.FreeAmmoniaShare(design.Ph);

    /// <summary>
    /// All that has left downstream and to the air, less all that has come from upstream and from the sides.
    /// </summary>
    public Content NetLeft { get; private set; }

    public Content Held =>
        Content.Sum(
            Reaches.SelectMany(
                (tanks, reach) =>
                    tanks.Select(tank => tank.Held).Append(Rwqm1.ContentOf(waitingG[reach], waitingM3[reach]))
            )
        );

    /// <summary>Sets the flow from upstream to that of the season.</summary>
    public void BeginDay(DateTime day) => upstreamM3s = design.FlowM3sOn(day);

    /// <summary>The discharge enters with the next step.</summary>
    public void Discharge(int reach, ReadOnlySpan<double> asm1GM3, double volumeM3, double phosphateG)
    {
        waitingM3[reach] += volumeM3;
        RiverConnector.Add(asm1GM3, volumeM3, phosphateG, waitingG[reach]);
    }

    /// <param name="hour">The time of day. The sun shines from 6 to 18.</param>
    public void Step(double hour, double stepS)
    {
        double lightWM2 = design.NoonLightWM2 * Math.Max(-Math.Cos(Math.Tau * hour / 24), 0);
        double flowM3 = 0;
        Span<double> flowG = stackalloc double[Rwqm1.Count];
        Content left = default(Content) - AddClean(upstreamM3s * stepS, ref flowM3, flowG);
        for (int reach = 0; reach < Reaches.Length; reach++)
        {
            if (design.Reaches[reach].SideFlowM3s is > 0 and var sideM3s)
                left -= AddClean(sideM3s * stepS, ref flowM3, flowG);
            flowM3 = flowM3 + waitingM3[reach];
            waitingM3[reach] = 0;
            for (int kind = 0; kind < Rwqm1.Count; kind++)
            {
                flowG[kind] = flowG[kind] + waitingG[reach][kind];
                waitingG[reach][kind] = 0;
            }
            foreach (RiverTank tank in Reaches[reach])
                left += tank.Step(ref flowM3, flowG, kinetics, lightWM2, stepS);
        }

        NetLeft += left + Rwqm1.ContentOf(flowG, flowM3);
    }

    private Content AddClean(double volumeM3, ref double flowM3, Span<double> flowG)
    {
        Span<double> grams = stackalloc double[Rwqm1.Count];
        for (int kind = 0; kind < Rwqm1.Count; kind++)
            flowG[kind] += grams[kind] = design.UpstreamGM3[kind] * volumeM3;
        flowM3 += volumeM3;
        return Rwqm1.ContentOf(grams, volumeM3);
    }
}
