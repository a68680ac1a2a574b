using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Planning;

namespace TankEdge.Coordinator.Node;

/// <summary>The coordinator behind its link and its history, on the time that is passed in. Every harness runs this.</summary>
public sealed class CoordinatorNode
{
    private const double JitterS = 1e-3;
    private const double ResendAfterS = 20;

    // A tank that returns gets a plan before the next step, but a crowd of them does not cause a crowd of solves.
    private const double ExtraStepAfterS = 5;

    private readonly CoordinatorSettings settings;
    private readonly ICoordinatorLink link;
    private readonly IHistory? history;
    private readonly long epoch;
    private readonly INetworkPlanner? planner;
    private readonly Dictionary<string, TankContact> tanks;
    private long commands;
    private double plannedAtS = double.NegativeInfinity;

    /// <param name="epoch">Higher than that of any earlier start, so that the edges follow this one at once.</param>
    public CoordinatorNode(CoordinatorSettings settings, ICoordinatorLink link, IHistory? history, long epoch)
    {
        (this.settings, this.link, this.history, this.epoch) = (settings, link, history, epoch);
        planner = settings.BuildPlanner(default, new ProblemList());
        tanks = settings.Network.Tanks.ToDictionary(node => node.Id, node => new TankContact(node, settings.Network.IndexOf(node.Id)));
    }

    public long Steps { get; private set; }

    /// <summary>The coordinator's own alarms, each as a name, a colon and a sentence.</summary>
    public IEnumerable<string> Alarms => history is { IsFailing: true } ? ["history-failing: The history cannot be written. Check the disk."] : [];

    public TankReport? LatestReportOf(string tankId) => tanks[tankId].Report;

    /// <summary>True if <see cref="Run"/> would plan now, even without news.</summary>
    public bool IsStepDue(Moment now) => now.MonotonicS - plannedAtS >= settings.StepS - JitterS;

    /// <summary>Takes the reports that have arrived, and plans if it is time.</summary>
    public void Run(Moment now)
    {
        while (link.TryReceive(out TankReport? report))
            tanks.GetValueOrDefault(report.TankId)?.Hear(report, now.MonotonicS);
        bool hasNewcomer = false;
        foreach (TankContact tank in tanks.Values)
            hasNewcomer |= !tank.WasPlannedFor && FreshReport(tank, now) is not null;
        if (IsStepDue(now) || (hasNewcomer && now.MonotonicS - plannedAtS >= ExtraStepAfterS))
            Step(now);
        foreach (TankContact tank in tanks.Values)
        {
            if (tank is { HasMissedPlan: true, Plan: { } plan } && tank.HeardAtS - tank.PlanSentAtS >= ResendAfterS)
                Send(tank, plan, now);
        }

        while (link.TakeBatch() is var (tankId, batch))
            history?.Store(tankId, batch);
        while (history?.TakeStored() is var (tankId, stored))
            link.Confirm(tankId, stored);
    }

    private TankReport? FreshReport(TankContact tank, Moment now) =>
        now.MonotonicS - tank.HeardAtS <= settings.SilentAfterS && link.IsOnline(tank.Node.Id) ? tank.Report : null;

    private void Step(Moment now)
    {
        double elapsedS = double.IsFinite(plannedAtS) ? now.MonotonicS - plannedAtS : 0;
        (plannedAtS, Steps) = (now.MonotonicS, Steps + 1);
        var reports = new TankReport?[settings.Network.Nodes.Count];
        foreach (TankContact tank in tanks.Values)
            (tank.WasPlannedFor, tank.Plan) = ((reports[tank.Index] = FreshReport(tank, now)) is not null, null);
        if (planner?.Plan(new NetworkState(now.Utc, settings.StepS, reports) { ElapsedS = elapsedS }) is not { } trajectories)
            return;
        foreach (TankContact tank in tanks.Values)
        {
            // A tank that is only watched gets a plan too, so that its mode shows whether the coordinator is there.
            Trajectory? trajectory = tank.Node.Tank is { Controlled: false } watched
                ? new Trajectory(SetPointKind.Opening, [watched.StaticOpening], "")
                : trajectories[tank.Index];
            if (trajectory is not null && reports[tank.Index] is { } report)
                Send(tank, PlanFor(report, trajectory), now);
        }
    }

    private Plan PlanFor(TankReport report, Trajectory trajectory) => new()
    {
        CoordinatorEpoch = epoch,
        Number = ++commands,
        EdgeBoot = report.Boot,
        AnswersReport = report.Number,
        LeaseS = settings.LeaseS,
        StepS = settings.StepS,
        Kind = trajectory.Kind,
        SetPoints = trajectory.SetPoints,
        Explanation = trajectory.Explanation,
    };

    private void Send(TankContact tank, Plan plan, Moment now)
    {
        (tank.Plan, tank.PlanSentAtS) = (plan, now.MonotonicS);
        link.Send(tank.Node.Id, plan);
    }
}
