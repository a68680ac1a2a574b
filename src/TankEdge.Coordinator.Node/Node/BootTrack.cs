using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.Node;

/// <summary>One boot of an edge, as its reports place it on the coordinator's monotonic clock.</summary>
internal sealed class BootTrack(TankReport first, double firstHeardAtS)
{
    // Beyond what two crystals drift apart.
    private const double DriftMax = 1e-3;

    private readonly (TankReport Report, double HeardAtS) start = (first, firstHeardAtS);

    // The report that came soonest after it was made tells best when the boot began.
    private double bootedAtS = firstHeardAtS - first.UptimeS;

    public TankReport Latest { get; private set; } = first;

    public double HeardAtS { get; private set; } = firstHeardAtS;

    public bool IsHeardAgain => !ReferenceEquals(Latest, start.Report);

    /// <summary>False until two reports have come, and for an edge whose seconds are not real ones.</summary>
    public bool KeepsPace
    {
        get
        {
            double ownS = Latest.UptimeS - start.Report.UptimeS;
            double heardS = HeardAtS - start.HeardAtS;
            return IsHeardAgain && Math.Abs(ownS - heardS) <= 5 + (Math.Max(ownS, heardS) / 3);
        }
    }

    public double MadeAtS(TankReport report) => bootedAtS + report.UptimeS;

    public void Take(TankReport report, double nowS)
    {
        bootedAtS = Math.Min(nowS - report.UptimeS, bootedAtS + (DriftMax * (nowS - HeardAtS)));
        Latest = report;
        HeardAtS = nowS;
    }

    /// <summary>
    /// How far the edge's wall clock is ahead of a time, at the least: a report may have been long under way.
    /// </summary>
    public double AheadS(DateTime utc, double nowS)
    {
        double aheadAtOnceS = (Latest.Utc - utc).TotalSeconds + nowS - HeardAtS;
        return Math.Clamp(0, aheadAtOnceS, aheadAtOnceS + Math.Max(HeardAtS - MadeAtS(Latest), 0));
    }
}
