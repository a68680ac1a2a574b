using System.Diagnostics.CodeAnalysis;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Edge.Sites;
using TankEdge.Process;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>
/// The box at one tank: the shipped edge, on a clock, a disk and a link that can fail, and able to crash.
/// </summary>
internal sealed class FaultyEdge : IEdgeLink, IFieldPort
{
    private const double UnsetAfterPowerCutS = 600;

    private readonly FaultRun run;
    private readonly RandomSource random;
    private readonly Queue<EdgeCommand> commands = [];
    private Watermark? confirmation;
    private Watermark? refillRequest;
    private (long Boot, double BootedAtS, long Reports)? spare;
    private FaultyClock clock;
    private bool hadPowerCut;

    /// <param name="settings">What the edge is given. The checks go by those of <paramref name="site"/>.</param>
    public FaultyEdge(FaultRun run, SimulatedSite site, Site settings)
    {
        this.run = run;
        Site = site;
        Settings = settings with { CompressesRawInputs = false };
        random = new RandomSource(run.Setup.Seed, $"box of {site.Site.Id}");
        clock = new FaultyClock(Faults);
        Journal = new ModelJournal(Faults);
        Uplink = new FaultyWire(Faults, FaultKind.UplinkCut, random);
        Downlink = new FaultyWire(Faults, FaultKind.DownlinkCut, random);
    }

    public event Action<TankReport>? Reported;

    public event Action<EdgeCommand>? Received;

    public string Id => Settings.Id;

    public SimulatedSite Site { get; }

    public Site Settings { get; }

    public ActiveFaults Faults { get; } = new();

    public ModelJournal Journal { get; }

    public FaultyWire Uplink { get; }

    public FaultyWire Downlink { get; }

    /// <summary>Null while the box is down.</summary>
    public EdgeNode? Node { get; private set; }

    public long Boot { get; private set; }

    public double BootedAtS { get; private set; }

    public bool HadSpare { get; private set; }

    /// <summary>When an outlet was last blocked.</summary>
    public double LastBlockedS { get; private set; } = double.NegativeInfinity;

    /// <summary>The inputs of this cycle, as the devices gave them.</summary>
    public FieldInputs Inputs { get; private set; } = new();

    /// <summary>What was written in this cycle; null if nothing was.</summary>
    public FieldOutputs? Written { get; private set; }

    public bool IsConnected =>
        Node is not null && !Faults.Has(FaultKind.LinkCut) && !run.Central.Has(FaultKind.BrokerCrash);

    public bool IsOnline => IsConnected && run.HasCoordinator;

    public bool IsWriteFailing => false;

    private double NowS => run.World.Now.MonotonicS;

    /// <summary>Crashes or boots, as the faults now say.</summary>
    public void FollowFaults()
    {
        LastBlockedS = Faults.Has(FaultKind.OutletBlocked) ? NowS : LastBlockedS;
        bool hasPower = !Faults.Has(FaultKind.PowerCut);
        if (hasPower && Node is not null)
            Journal.Sync(NowS - run.CycleS);
        hadPowerCut |= !hasPower;
        if (hasPower && !Faults.Has(FaultKind.EdgeCrash))
        {
            if (Node is null)
                Start();
        }
        else if (Node is not null)
        {
            Node = null;
            Site.DropRelays();
        }
    }

    public void Sense()
    {
        Written = null;
        Node?.Sense(clock.At(run.World.Now));
    }

    public void Act()
    {
        while (Downlink.Receive(NowS) is { } message)
        {
            if (IsConnected && message is EdgeCommand command)
                commands.Enqueue(command);
            else if (IsConnected && message is Watermark stored)
                confirmation = stored;
            else if (IsConnected && message is Refill wanted)
                refillRequest = wanted.Before;
        }

        Node?.Act();
    }

    public void Capture(FieldInputs inputs, Moment now)
    {
        Site.Capture(Inputs = inputs, run.World.Now);
        run.Bugs.OnInputs?.Invoke(inputs);
    }

    public void Apply(FieldOutputs outputs) => Site.Apply(Written = outputs);

    public void Send(TankReport report)
    {
        Reported?.Invoke(report);
        Uplink.Send(FromSpare(report) ?? report, NowS);
    }

    public void Send(RecordBatch batch) => Uplink.Send(batch, NowS);

    public void Send(Refill refill) => Uplink.Send(refill, NowS);

    public Watermark? TakeRefillRequest()
    {
        Watermark? latest = refillRequest;
        refillRequest = null;
        return latest;
    }

    public bool TryReceive([NotNullWhen(true)] out EdgeCommand? command)
    {
        if (!commands.TryDequeue(out command))
            return false;
        Received?.Invoke(command);
        command = run.Bugs.OnCommand?.Invoke(command) ?? command;
        return true;
    }

    public Watermark? TakeConfirmation()
    {
        Watermark? latest = confirmation;
        confirmation = null;
        return latest;
    }

    // The two boxes throw each other off the broker, so every other report is that of an empty tank on a bench.
    private TankReport? FromSpare(TankReport real)
    {
        spare = Faults.Has(FaultKind.SpareBox) ? spare ?? (-1 - (long)NowS, NowS, 0) : null;
        if (spare is not var (boot, bootedAtS, reports) || real.Number % 2 == 0)
            return null;
        HadSpare = true;
        spare = (boot, bootedAtS, reports + 1);
        return new TankReport
        {
            TankId = Id,
            Boot = boot,
            Number = reports + 1,
            Utc = run.World.Now.Utc,
            UptimeS = NowS - bootedAtS,
            Mode = Mode.Autonomous,
            Reason = real.Reason,
            LevelM = Reading.Of(0),
        };
    }

    private void Start()
    {
        commands.Clear();
        confirmation = refillRequest = null;
        Boot = 1 + (long)(random.Fraction() * (1L << 53));
        BootedAtS = NowS;
        clock = new FaultyClock(Faults) { UnsetForS = hadPowerCut ? UnsetAfterPowerCutS : 0 };
        hadPowerCut = false;
        Journal.Open(Boot, confirmationsLost: (int)random.Between(0, 30));
        Node = new EdgeNode(Settings, this, this, Journal, Boot);
        Site.Apply(Node.SafeOutputs());
    }
}
