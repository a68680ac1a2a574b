using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Simulation.Faults.Checks;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Faults;

/// <summary>
/// The shipped edges and coordinator on virtual time, under faults, with every promise checked at every cycle.
/// </summary>
internal sealed class FaultRun : IDisposable
{
    private const long FirstEpoch = 1000;

    private readonly Dictionary<string, FaultyEdge> byId;
    private readonly Queue<(double AtS, Fault Fault, bool Begins)> changes;
    private readonly ICheck[] checks;
    private FaultyCoordinator? rival;
    private long epoch = FirstEpoch;

    /// <param name="faults">Each lasts at least a cycle.</param>
    public FaultRun(RunSetup setup, IEnumerable<Fault> faults, PlantedBugs? bugs = null)
    {
        Setup = setup;
        Believed = setup.AsBelieved;
        Bugs = bugs ?? PlantedBugs.None;
        World = new World(setup);
        Edges =
        [
            .. World.Sites.Select(site => new FaultyEdge(this, site, Bugs.OnSettings?.Invoke(site.Site) ?? site.Site)),
        ];
        byId = Edges.ToDictionary(edge => edge.Id);
        changes = new(
            faults
                .SelectMany(fault =>
                    ((double AtS, Fault, bool)[])
                        [(fault.StartS, fault, true), (Math.Max(fault.EndS, fault.StartS + CycleS), fault, false)]
                )
                .OrderBy(change => change.AtS)
        );
        foreach (FaultyEdge edge in Edges)
            edge.Journal.Appended += record => Note(edge, record);
        checks =
        [
            .. Edges.SelectMany(edge =>
                (ICheck[])
                    [
                        .. edge.Site.Outlets.Select(outlet => new InterlockCheck(this, edge, outlet)),
                        .. edge.Site.Outlets.Select(outlet => new PumpCheck(this, edge, outlet.Believed)),
                        .. edge.Site.Outlets.Select(outlet => new IndependenceCheck(this, edge, outlet)),
                        .. edge.Site.Outlets.Select(outlet => new UnusedCapacityCheck(this, edge, outlet)),
                        .. edge.Site.Outlets.Select(outlet => new DryRunCheck(this, edge, outlet)),
                        .. edge.Site.Outlets.Select(outlet => new PanelCheck(this, edge, outlet)),
                        new PermitCheck(this, edge),
                        new NamedAlarmCheck(this, edge),
                        new UnknownValueCheck(this, edge),
                        new ReasonCheck(this, edge),
                        new RecordCheck(this, edge),
                        new HonestyCheck(this, edge),
                    ]
            ),
            new BalanceCheck(this),
        ];
    }

    public RunSetup Setup { get; }

    public Scenario Believed { get; }

    public PlantedBugs Bugs { get; }

    public World World { get; }

    public FaultyEdge[] Edges { get; }

    /// <summary>The faults of broker and coordinator.</summary>
    public ActiveFaults Central { get; } = new();

    /// <summary>Null while it is down.</summary>
    public FaultyCoordinator? Coordinator { get; private set; }

    public bool HasCoordinator => Coordinator is not null || rival is not null;

    /// <summary>What is on the coordinators' disk.</summary>
    public ModelDisk Disk { get; } = new();

    /// <summary>Faults, and the edges' events. A tank of null is the centre.</summary>
    public List<(double AtS, string? TankId, string Text)> Timeline { get; } = [];

    /// <summary>The first promise that was broken. The run stops there.</summary>
    public Violation? Violation { get; private set; }

    /// <summary>Whose journals are replayed at the end. That doubles an edge's cost.</summary>
    public Func<FaultyEdge, bool> Replays { get; init; } = _ => true;

    public double CycleS => Setup.Scenario.CycleS;

    public double NowS => World.Now.MonotonicS;

    public bool HasEnded => World.HasEnded || Violation is not null;

    public FaultyEdge EdgeOf(string tankId) => byId[tankId];

    public void RunToEnd()
    {
        while (!HasEnded)
            Step();
        if (Violation is null)
            Array.ForEach(checks, check => check.AtEnd());
    }

    /// <summary>One control cycle, and its time in the sewer.</summary>
    public void Step()
    {
        try
        {
            while (changes.TryPeek(out var change) && change.AtS <= NowS)
                Apply(changes.Dequeue().Fault, change.Begins);
            RunControllers();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Break(
                Promise.Independence,
                null,
                $"The code threw {error.GetType().Name}: {error.Message} {error.StackTrace?.Split('\n')[0].Trim()}"
            );
            return;
        }

        Bugs.AfterCycle?.Invoke(this);
        foreach (ICheck check in checks)
            check.AtCycle();
        World.Advance();
    }

    public void Break(Promise promise, FaultyEdge? edge, string what) =>
        Violation ??= Violation.In(this, promise, edge?.Id, what);

    public void Dispose()
    {
        Coordinator?.Dispose();
        rival?.Dispose();
    }

    private void RunControllers()
    {
        Coordinator = Kept(Coordinator, !Central.Has(FaultKind.CoordinatorCrash), () => ++epoch);
        rival = Kept(rival, Central.Has(FaultKind.SecondCoordinator), () =>
            Central.SizeOf(FaultKind.SecondCoordinator) > 0 ? ++epoch : (2 * FirstEpoch) - ++epoch
        );
        foreach (FaultyEdge edge in Edges)
        {
            edge.FollowFaults();
            edge.Sense();
            while (edge.Uplink.Receive(NowS) is { } message)
            {
                if (Central.Has(FaultKind.BrokerCrash))
                    continue;
                Coordinator?.Hear(edge.Id, message);
                rival?.Hear(edge.Id, message);
            }
        }

        Coordinator?.Run();
        rival?.Run();
        foreach (FaultyEdge edge in Edges)
            edge.Act();
    }

    private FaultyCoordinator? Kept(FaultyCoordinator? present, bool runs, Func<long> nextEpoch)
    {
        if (runs && !Setup.NoLink)
            return present ?? new FaultyCoordinator(this, nextEpoch());
        present?.Dispose();
        return null;
    }

    private void Apply(Fault fault, bool begins)
    {
        Timeline.Add((NowS, fault.TankId, $"{fault} {(begins ? "begins" : "ends")}"));
        FaultyEdge? edge = fault.TankId is null ? null : EdgeOf(fault.TankId);
        (edge?.Faults ?? Central).Set(fault, begins);
        if (edge is not null)
            FaultyHardware.Follow(edge.Site, edge.Faults, fault);
        if (fault.Kind == FaultKind.HistoryRestored && begins)
        {
            Disk.BackUp(isEmpty: fault.Size < 0);
        }
        else if (fault.Kind == FaultKind.HistoryRestored)
        {
            Dispose();
            Coordinator = rival = null;
            Disk.Restore();
        }

        if (edge is not null && begins && fault.Kind == FaultKind.ManualOpening)
        {
            ManualCommand command = new()
            {
                Operator = "operator",
                CoordinatorEpoch = 0,
                Number = 0,
                EdgeBoot = 0,
                AnswersReport = 0,
                DurationS = fault.DurationS,
                Value = fault.Size,
                OutletId = fault.Outlet?.Name,
            };
            Coordinator?.Node.Orders.Add(edge.Id, command, "", World.Now.Utc, Coordinator.Now.MonotonicS);
        }
    }

    private void Note(FaultyEdge edge, JournalRecord record)
    {
        if (record.Kind != RecordKind.Sample)
        {
            Timeline.Add(
                (
                    NowS,
                    edge.Id,
                    $"{Names.Of(record.Kind)} {record.Subject} {record.State}: {record.Text}".Replace(
                        "  ",
                        " ",
                        StringComparison.Ordinal
                    )
                )
            );
        }
    }
}
