using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Planning;

namespace TankEdge.Coordinator.Node;

/// <summary>What the coordinator has last heard from one tank, and last told it.</summary>
internal sealed class TankContact(NetworkNode node, int index)
{
    private long previousBoot;

    public NetworkNode Node => node;

    public int Index => index;

    public TankReport? Report { get; private set; }

    public double HeardAtS { get; private set; } = double.NegativeInfinity;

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

    /// <summary>Takes a report, unless a newer one has overtaken it.</summary>
    public void Hear(TankReport report, double nowS)
    {
        if (
            report.Boot == Report?.Boot
                ? report.Number <= Report.Number
                : Report is not null && report.Boot == previousBoot
        )
        {
            return;
        }

        if (report.Boot != Report?.Boot)
        {
            previousBoot = Report?.Boot ?? 0;
            WasPlannedFor = false;
        }
        Report = report;
        HeardAtS = nowS;
    }
}
