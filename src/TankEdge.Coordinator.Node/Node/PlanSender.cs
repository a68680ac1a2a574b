using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;
using TankEdge.Planning;

namespace TankEdge.Coordinator.Node;

/// <summary>
/// Turns what a planner wants into leased plans, holds them back while they lack approval, and repeats a lost one.
/// </summary>
internal sealed class PlanSender(CoordinatorSettings settings, ICoordinatorLink link, long epoch)
{
    private const double ResendAfterS = 20;

    // The last plan of an approval must still be valid when it arrives, or the one before it would run on.
    private const double LastLeaseS = 90;

    private long commands;

    public CoordinatorSettings Settings { get; set; } = settings;

    /// <summary>In advisory mode, who last let plans be sent, and until when.</summary>
    public (string By, double UntilS)? Approval { get; set; }

    public bool SendsPlans(Moment now) => !Settings.IsAdvisory || Approval?.UntilS > now.MonotonicS;

    /// <summary>
    /// Makes an operator's command an answer to a report. It is numbered in one series with the plans.
    /// </summary>
    public OperatorCommand Address(OperatorCommand command, TankReport report) =>
        command with
        {
            CoordinatorEpoch = epoch,
            Number = ++commands,
            EdgeBoot = report.Boot,
            AnswersReport = report.Number,
        };

    /// <summary>Notes what is wanted of a tank, and sends it unless it lacks approval.</summary>
    /// <param name="report">The tank's latest, which must be fresh.</param>
    public void Offer(
        TankContact tank,
        TankReport report,
        Trajectory trajectory,
        Moment now,
        bool evenUnapproved = false
    )
    {
        tank.Proposal = (trajectory, now.Utc, SendsPlans(now));
        if (!SendsPlans(now))
        {
            // A tank that still follows has missed its last plan, or has one from before a restart.
            bool isOverdue =
                report.Mode == Mode.Coordinated
                && now.MonotonicS - Math.Max(tank.CutShortAtS, Approval?.UntilS ?? double.NegativeInfinity)
                    > 2 * LastLeaseS;
            if (!isOverdue && !evenUnapproved)
                return;
            tank.CutShortAtS = now.MonotonicS;
        }

        // A lease counts from the report that it answers.
        double leaseS = Settings.IsAdvisory
            ? Math.Min(
                Settings.LeaseS,
                Math.Max(Approval?.UntilS ?? double.NegativeInfinity, now.MonotonicS + LastLeaseS) - tank.HeardAtS
            )
            : Settings.LeaseS;
        if (trajectory.Outlets is { } byOutlet && report.Outlets.Count > 0)
        {
            foreach ((string outletId, Trajectory own) in byOutlet)
                tank.Plans.Add(Send(tank, PlanFor(report, own, leaseS) with { OutletId = outletId }, now));
        }
        else
        {
            tank.Plans.Add(Send(tank, PlanFor(report, trajectory, leaseS), now));
        }

        // An edge without aeration would refuse this in the echo that answers the outlet's plan.
        if (trajectory.Oxygen is { } oxygen && report.OxygenSetPointMgL.IsGood)
            tank.Plans.Add(Send(tank, PlanFor(report, oxygen with { Kind = SetPointKind.Oxygen }, leaseS), now));
    }

    public void ResendMissed(TankContact tank, Moment now)
    {
        for (int index = 0; index < tank.Plans.Count; index++)
        {
            SentPlan sent = tank.Plans[index];
            if (tank.HeardAtS - sent.AtS >= ResendAfterS && tank.Report is { } report && sent.IsMissedBy(report))
                tank.Plans[index] = Send(tank, sent.Plan, now);
        }
    }

    private Plan PlanFor(TankReport report, Trajectory trajectory, double leaseS) =>
        new()
        {
            CoordinatorEpoch = epoch,
            Number = ++commands,
            EdgeBoot = report.Boot,
            AnswersReport = report.Number,
            LeaseS = leaseS,
            StepS = trajectory.StepS ?? Settings.StepS,
            Kind = trajectory.Kind,
            SetPoints = trajectory.SetPoints,
            Explanation = trajectory.Explanation,
        };

    private SentPlan Send(TankContact tank, Plan plan, Moment now)
    {
        link.Send(tank.Node.Id, plan);
        return new SentPlan(plan, now.MonotonicS);
    }
}
