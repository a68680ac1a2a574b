using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Planning;

namespace TankEdge.Coordinator.Node;

/// <summary>What the coordinator has last heard from one tank, and last told it.</summary>
internal sealed class TankContact(NetworkNode node, int index)
{
    private const int EarlierBootsMax = 4;

    private readonly List<BootTrack> earlier = [];
    private (string? Keys, NetworkNode? Node, string? Text) difference;
    private double currentSinceS;

    public NetworkNode Node { get; set; } = node;

    public int Index { get; set; } = index;

    /// <summary>That of the box which was heard last.</summary>
    public BootTrack? Boot { get; private set; }

    public TankReport? Report => Boot?.Latest;

    public double HeardAtS => Boot?.HeardAtS ?? double.NegativeInfinity;

    /// <summary>When the coordinator began to listen for it.</summary>
    public double? AwaitedSinceS { get; set; }

    /// <summary>When a box was last heard again after another had used its id.</summary>
    public double TwinAtS { get; private set; } = double.NegativeInfinity;

    /// <summary>The first key in which the site file's tank differs from the network file's, in words.</summary>
    public string? Difference
    {
        get
        {
            if (Report?.TankKeys is not { Length: > 0 } keys || Node.Tank is not { } tank)
                return null;
            if (keys == difference.Keys && ReferenceEquals(Node, difference.Node))
                return difference.Text;
            string? text = TankKeys.FirstDifference(TankKeys.Of(tank), keys) is var (key, listed, own)
                ? $"{Node.Id} ({key} is {Problem.Quote(own)} at the site, and {listed} in the network file)"
                : null;
            difference = (keys, Node, text);
            return text;
        }
    }

    /// <summary>True if the latest planning step had a fresh report of the present boot.</summary>
    public bool WasPlannedFor { get; set; }

    /// <summary>The gauge's total at the latest planning step.</summary>
    public double? PlannedRainMm { get; set; }

    /// <summary>
    /// The plans of the latest planning step: for the tank or its outlets, and then any for the oxygen.
    /// </summary>
    public List<SentPlan> Plans { get; } = [];

    /// <summary>What the latest planning step wanted of the tank.</summary>
    public (Trajectory Wanted, DateTime Utc, bool WasSent)? Proposal { get; set; }

    /// <summary>When it was last sent a plan whose only purpose is to end an unapproved one.</summary>
    public double CutShortAtS { get; set; } = double.NegativeInfinity;

    /// <summary>
    /// Takes a report, unless a newer one has overtaken it. One from an earlier boot that was made after a later boot
    /// had been heard shows that there are two boxes, and that this is the one which is connected.
    /// </summary>
    public void Hear(TankReport report, double nowS)
    {
        if (report.Boot == Boot?.Latest.Boot)
        {
            if (report.Number > Boot.Latest.Number)
                Boot.Take(report, nowS);
            return;
        }

        BootTrack? known = earlier.Find(boot => boot.Latest.Boot == report.Boot);
        if (known is not null)
        {
            if (report.Number <= known.Latest.Number || known.MadeAtS(report) < currentSinceS)
                return;
            earlier.Remove(known);
            known.Take(report, nowS);
            TwinAtS = nowS;
        }

        if (Boot is not null)
            earlier.Add(Boot);
        if (earlier.Count > EarlierBootsMax)
            earlier.RemoveAt(0);
        Boot = known ?? new BootTrack(report, nowS);
        currentSinceS = Boot.MadeAtS(report);
        WasPlannedFor = false;
    }
}
