using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Runoff;
using TankEdge.Core.Time;
using TankEdge.Planning;
using TankEdge.Planning.EqualFilling;
using TankEdge.Planning.Forecasts;
using TankEdge.Planning.Goals;

namespace TankEdge.Coordinator.Node;

/// <summary>
/// The coordinator behind its link and its history, on the time that is passed in. Every harness runs this.
/// </summary>
public sealed class CoordinatorNode : IDisposable
{
    private const double JitterS = 1e-3;

    // A tank that returns gets a plan before the next step, but a crowd of them does not cause a crowd of solves.
    private const double ExtraStepAfterS = 5;
    private const double RainStepAfterS = 60;

    private readonly ICoordinatorLink link;

    private readonly GoalLog goals = new();
    private readonly LinkWatch links;
    private readonly FailoverWatch failover = new();
    private readonly RecordIntake? records;
    private CoordinatorSettings settings;
    private INetworkPlanner? planner;
    private Dictionary<string, TankContact> tanks = [];
    private string? failure;
    private double plannedAtS = double.NegativeInfinity;

    /// <param name="epoch">Higher than that of any earlier start, so that the edges follow this one at once.</param>
    public CoordinatorNode(CoordinatorSettings settings, ICoordinatorLink link, IHistory? history, long epoch)
        : this(settings, link, history, epoch, settings.BuildPlanner(default, new ProblemList())) { }

    internal CoordinatorNode(
        CoordinatorSettings settings,
        ICoordinatorLink link,
        IHistory? history,
        long epoch,
        INetworkPlanner? planner
    )
    {
        this.settings = settings;
        this.link = link;
        records = history is null ? null : new RecordIntake(link, history, epoch);
        this.planner = planner;
        links = new LinkWatch(epoch, settings);
        Sender = new PlanSender(settings, link, epoch);
        Orders = new OrderBook(link, Sender.Address);
        ListTanks();
    }

    /// <summary>Leaves the clocks unchecked, for a coordinator on made-up time that no tank shares.</summary>
    public void IgnoreClocks() => records?.ChecksClocks = false;

    public long Steps { get; private set; }

    /// <summary>The steps at which the planner failed, and a simpler one stood in.</summary>
    public long FallbackSteps { get; private set; }

    /// <summary>The coordinator's own alarms, each as a name, a colon and a sentence.</summary>
    public IEnumerable<string> Alarms
    {
        get
        {
            foreach (string alarm in records?.Alarms ?? [])
                yield return alarm;
            if (failure is { } trouble)
                yield return CoordinatorAlarm.Text(AlarmKind.PlannerFailing, trouble);
            foreach (string alarm in links.Alarms)
                yield return alarm;
        }
    }

    /// <summary>The latest rain forecast. A planner that can use one ignores it once it is stale.</summary>
    public RainForecast? Forecast { get; set; }

    /// <summary>What the latest plan made of it; null without one, or if the strategy uses none.</summary>
    public ForecastSummary? WeighedForecast => planner?.Forecast;

    /// <summary>The real time that one planning step may take. On virtual time there is no such limit.</summary>
    public TimeSpan SolveLimit { get; set; } = Timeout.InfiniteTimeSpan;

    /// <summary>The latest decision about the sewer, and that about the plant, where the planner has goals.</summary>
    internal IReadOnlyList<Judgement> LatestJudgements => goals.Latest;

    /// <summary>By subject, since the start.</summary>
    public IReadOnlyDictionary<string, GoalSummary> GoalSummaries => goals.Summaries;

    internal OrderBook Orders { get; }

    internal PlanSender Sender { get; }

    internal IEnumerable<TankContact> Contacts => tanks.Values;

    internal INetworkPlanner? Planner => planner;

    public TankReport? LatestReportOf(string tankId) => tanks[tankId].Report;

    /// <summary>True while the alarm about silent tanks is about this one.</summary>
    public bool IsSilent(string tankId) => links.Silent.Contains(tankId);

    /// <summary>True if a tank's latest report is recent, and its link up.</summary>
    public bool IsFresh(string tankId, Moment now) => FreshReport(tanks[tankId], now) is not null;

    /// <summary>
    /// False if <see cref="Run"/> would not plan now, whatever the tanks that it knows may have reported.
    /// </summary>
    public bool MayPlan(Moment now) =>
        HasPassed(settings.StepS, now)
        || (planner?.RainThatCannotWaitMm < double.PositiveInfinity && HasPassed(RainStepAfterS, now));

    /// <summary>Takes the reports that have arrived, and plans if it is time.</summary>
    public void Run(Moment now)
    {
        RunWithoutPlanning(now);
        bool hasNewcomer = false;
        bool hasRained = false;
        foreach (TankContact tank in tanks.Values)
        {
            hasNewcomer |= !tank.WasPlannedFor && FreshReport(tank, now) is not null;
            hasRained |= tank.Report?.RainTotalMm.OrNull() - tank.PlannedRainMm >= planner?.RainThatCannotWaitMm;
        }

        if (
            HasPassed(settings.StepS, now)
            || (hasNewcomer && HasPassed(ExtraStepAfterS, now))
            || (hasRained && HasPassed(RainStepAfterS, now))
            || failover.IsStepDue(link.Births, tanks.Count, now.MonotonicS)
        )
        {
            Step(now);
            links.Look(tanks.Values, tank => FreshReport(tank, now) is not null, now.MonotonicS);
        }

        foreach (TankContact tank in tanks.Values)
            Sender.ResendMissed(tank, now);
    }

    public void Dispose() => (planner as IDisposable)?.Dispose();

    /// <summary>
    /// Takes new settings between two runs, and plans at the next. A tank that stays keeps its contact.
    /// </summary>
    public void Reconfigure(CoordinatorSettings changed)
    {
        INetworkPlanner? successor = changed.BuildPlanner(default, new ProblemList());
        (planner as IDisposable)?.Dispose();
        planner = successor;
        failure = null;
        Sender.Settings = links.Settings = settings = changed;
        foreach (string tankId in tanks.Keys.Except(changed.Network.Tanks.Select(tank => tank.Id)))
            Orders.Forget(tankId);
        ListTanks();
        plannedAtS = double.NegativeInfinity;
    }

    /// <summary>All of <see cref="Run"/> but the plans: reports, operators' commands and records.</summary>
    public void RunWithoutPlanning(Moment now)
    {
        while (link.TryReceive(out TankReport? report))
        {
            if (!tanks.TryGetValue(report.TankId, out TankContact? tank))
                continue;
            tank.Hear(report, now.MonotonicS);
            links.Hear(report, now.MonotonicS);
        }

        Orders.Run(now.MonotonicS, LatestReportOf);
        if (records is not null)
            TakeRecords(records, now);
    }

    internal TankContact ContactOf(string tankId) => tanks[tankId];

    /// <summary>Adds one of the coordinator's own records to the history.</summary>
    internal void Record(JournalRecord record) => records?.Record(record);

    /// <summary>
    /// In advisory mode, lets plans be sent for so long from now. Plans that would outlast that are cut short.
    /// </summary>
    internal void Approve(string user, double durationS, Moment now)
    {
        Sender.Approval = (user, now.MonotonicS + durationS);
        foreach (TankContact tank in tanks.Values)
        {
            tank.Plans.Clear();
            if (
                tank.Proposal is var (wanted, _, wasSent)
                && (wasSent || durationS > 0)
                && FreshReport(tank, now) is { } report
            )
            {
                Sender.Offer(tank, report, wanted, now, evenUnapproved: true);
            }
        }
    }

    internal TankReport? FreshReport(TankContact tank, Moment now) =>
        now.MonotonicS - tank.HeardAtS <= settings.SilentAfterS && link.IsOnline(tank.Node.Id) ? tank.Report : null;

    private void TakeRecords(RecordIntake intake, Moment now) =>
        intake.Run(tanks, tank => FreshReport(tank, now) is not null, now);

    private void ListTanks() =>
        tanks = settings.Network.Tanks.ToDictionary(
            node => node.Id,
            node =>
            {
                int index = settings.Network.IndexOf(node.Id);
                TankContact contact = tanks.GetValueOrDefault(node.Id) ?? new TankContact(node, index);
                contact.Node = node;
                contact.Index = index;
                return contact;
            }
        );

    private bool HasPassed(double seconds, Moment now) => now.MonotonicS - plannedAtS >= seconds - JitterS;

    // No fault of a planner may end the coordinator, which would also stop the console and the history.
    private (IReadOnlyList<Trajectory?>, IReadOnlyList<Judgement>, string? Failure) PlanWith(
        INetworkPlanner chosen,
        NetworkState state
    )
    {
        try
        {
            return (chosen.Plan(state), chosen.Judgements, chosen.Trouble);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return (
                new EqualFillingPlanner(settings.Network, settings.EqualFilling).Plan(state),
                [],
                $"The planner failed: {error.Message.Split('\n')[0]}"
            );
        }
    }

    private void Step(Moment now)
    {
        double elapsedS = double.IsFinite(plannedAtS) ? now.MonotonicS - plannedAtS : 0;
        plannedAtS = now.MonotonicS;
        Steps = Steps + 1;
        failover.NoteStep(link.Births, now.MonotonicS);
        var reports = new TankReport?[settings.Network.Nodes.Count];
        foreach (TankContact tank in tanks.Values)
        {
            reports[tank.Index] = FreshReport(tank, now);
            tank.Plans.Clear();
            tank.Proposal = null;
            tank.WasPlannedFor = reports[tank.Index] is not null;
            tank.PlannedRainMm = tank.Report?.RainTotalMm.OrNull();
        }

        using CancellationTokenSource deadline = new(SolveLimit);
        NetworkState state = new(now.Utc, settings.StepS, reports)
        {
            ElapsedS = elapsedS,
            Forecast = Forecast,
            Deadline = deadline.Token,
        };
        if (planner is null)
            return;
        (IReadOnlyList<Trajectory?> trajectories, IReadOnlyList<Judgement> judgements, failure) = PlanWith(
            planner,
            state
        );
        FallbackSteps += failure is null ? 0 : 1;
        foreach (Judgement judgement in judgements)
        {
            goals.Add(judgement);
            Record(GoalLog.ToRecord(judgement, now.MonotonicS));
        }

        foreach (TankContact tank in tanks.Values)
        {
            // A tank that is only watched gets a plan too, so that its mode shows whether the coordinator is there.
            Trajectory? trajectory = tank.Node.Tank is { Controlled: false } watched
                ? new Trajectory(SetPointKind.Opening, [watched.StaticOpening], "")
                : trajectories[tank.Index];
            if (trajectory is not null && FreshReport(tank, now) is { } report)
                Sender.Offer(tank, report, trajectory with { Oxygen = trajectories[tank.Index]?.Oxygen }, now);
        }
    }
}
