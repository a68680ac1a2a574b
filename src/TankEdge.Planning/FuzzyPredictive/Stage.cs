using TankEdge.Planning.Observers;
using TankEdge.Planning.Predictive;
using TankEdge.Process;
using static TankEdge.Planning.FuzzyPredictive.Rollout;

namespace TankEdge.Planning.FuzzyPredictive;

/// <summary>
/// One node in a <see cref="Rollout"/>: what is wished of it, and what it did when it was last played.
/// </summary>
internal sealed class Stage(NodeModel model, Parcel held, Parcel[] inflows, Parcel storm)
{
    private readonly Parcel[] sent = new Parcel[inflows.Length];
    private readonly int delaySteps = (int)(model.Node.TravelS / StepS);
    private readonly double lateShare = model.Node.TravelS / StepS % 1;

    public NodeModel Model => model;

    public Parcel Held => held;

    /// <summary>By step, with what the nodes upstream send as they were last played.</summary>
    public Parcel[] Inflows => inflows;

    public double CapacityM3 { get; } = model.Node.Tank?.Storage.CapacityM3 ?? 0;

    public double BypassM3 { get; } = model.Node.Tank?.BypassM3s * StepS ?? 0;

    /// <summary>The most that leaves, unless that depends on the level.</summary>
    public double? FixedM3s { get; } =
        model.Node.Tank?.Outlet.Kind == Core.Tanks.OutletKind.Orifice ? null : model.FlowM3sAt(0);

    public double CeilingM3s { get; } = model.Node.Tank?.AutonomousCeilingM3s ?? 0;

    /// <summary>By step, the factor of the later wish.</summary>
    public double[] Scales { get; } = [.. inflows.Select(_ => 1.0)];

    public Stage? Next { get; set; }

    public double Weight { get; set; }

    public double FirstM3s { get; set; } = double.PositiveInfinity;

    public double LaterM3s { get; set; } = double.PositiveInfinity;

    /// <summary>
    /// Later water reaches the plant beyond the horizon. A wish for it would cost nothing, so the ceiling holds.
    /// </summary>
    public int DecidedSteps { get; set; } = inflows.Length;

    public bool IsStale { get; set; } = true;

    public double[] OutletM3 { get; } = new double[inflows.Length];

    public Parcel Spilled { get; set; }

    /// <summary>What one more storm would bring.</summary>
    public Parcel Storm => storm;

    /// <summary>What that storm would spill, of its own load and of what is held.</summary>
    public Parcel AtRisk { get; set; }

    public double SpilledM3 { get; set; }

    public double Filling { get; set; }

    public double WishM3sAt(int step) =>
        step < FirstSteps ? FirstM3s
        : step < DecidedSteps ? LaterM3s * Scales[step]
        : CeilingM3s;

    /// <summary>Replaces what this step sent before in the next node's inflows.</summary>
    public void Send(int step, Parcel parcel)
    {
        if (Next is null || step + delaySteps >= sent.Length)
            return;
        Parcel arriving = PipeTrack.Diluted(parcel, model.Node);
        Parcel change = arriving + (sent[step] * -1);
        sent[step] = arriving;
        Next.Inflows[step + delaySteps] += change * (1 - lateShare);
        if (step + delaySteps + 1 < sent.Length)
            Next.Inflows[step + delaySteps + 1] += change * lateShare;
    }
}
