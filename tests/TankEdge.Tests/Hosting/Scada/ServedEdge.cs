using Microsoft.Extensions.Time.Testing;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Edge.Hosting;
using TankEdge.Edge.Node;
using TankEdge.Edge.Sites;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Hosting.Scada;

/// <summary>The site with two outlets, with its node, journal and Modbus server, on the test's time.</summary>
internal sealed class ServedEdge : IFieldPort, IDisposable
{
    public const string Clients = """
        {scada: {address: 127.0.0.1, write: true}, second: {address: 127.0.0.2, write: true, wordOrder: low-first},
            viewers: {address: 127.0.0.0/29}}
        """;

    public static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(8);

    private readonly ScratchFolder folder = new();
    private readonly DiskJournal journal;
    private readonly EdgeNode node;
    private readonly EdgeScadaDesk desk;
    private readonly Site site;
    private Moment now = new(0, new DateTime(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc));

    public ServedEdge(int? port = null)
    {
        Port = port ?? Peers.FreePort();
        site = SiteWith(Clients, Port);
        Map = PrintedMap.Of(site.ModbusServer);
        journal = new DiskJournal(new JournalSettings(folder.Root), Log);
        node = new EdgeNode(site, this, link: null, journal, boot: 1);
        desk = new EdgeScadaDesk(node);
        Server = new ScadaServer(site.ModbusServer, desk, StaleAfter, Log, Clock);
    }

    public int Port { get; }

    public PrintedMap Map { get; }

    public FakeTimeProvider Clock { get; } = new();

    public RecordingLog Log { get; } = new();

    public ScadaServer Server { get; private set; }

    public Reading LevelM { get; set; } = Reading.Of(1.25);

    public bool IsDoorOpen { get; set; }

    public TankReport Report => node.Report();

    public bool IsWriteFailing => false;

    public static Site SiteWith(string clients, int port) =>
        TwoOutlets.Site(
            "kind: site",
            $$$"""
            kind: site
            modbusServer:
              listen: 127.0.0.1:{{{port}}}
              clients: {{{clients}}}
              outlets: {throttle: {number: 1}, emptying: {number: 2}}
              points: {door: {number: 1}, motorCurrent: {number: 2}, gas: {number: 3}}
            """
        );

    /// <summary>Runs cycles of a second, and returns the last status.</summary>
    public ServiceStatus Run(int cycles = 1)
    {
        ServiceStatus? status = null;
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            Clock.Advance(TimeSpan.FromSeconds(1));
            node.Sense(now = now.After(1));
            node.Act();
            status = Server.Show(new ServiceStatus(site.Id, [new TankView(site.Id, IsLinked: false, Report)], [], []));
            desk.Follow(status.Tanks[0].Report);
        }

        return status!;
    }

    public void RestartServer()
    {
        Server.Dispose();
        Server = new ScadaServer(site.ModbusServer, desk, StaleAfter, Log, Clock);
    }

    /// <summary>The operators' commands in the journal.</summary>
    public async Task<string[]> AuditTrailAsync()
    {
        await journal.FlushAsync().Patiently();
        return
        [
            .. new JournalReader(folder.Root, new ProblemList())
                .Records()
                .Where(record => record.Kind == RecordKind.Operator)
                .Select(record => $"{record.Subject} {record.State} {record.Text}"),
        ];
    }

    public void Capture(FieldInputs inputs, Moment now)
    {
        inputs[new InputPoint(Input.Level)] = new RawInput(LevelM);
        inputs[new InputPoint(Input.HighFloat)] = new RawInput(Reading.Of(false));
        inputs[new InputPoint(Input.LowFloat)] = new RawInput(Reading.Of(true));
        inputs[new InputPoint(Input.OwnContact) { Owner = new PointOwner(0, "door") }] = new RawInput(
            Reading.Of(IsDoorOpen)
        );
    }

    public void Apply(FieldOutputs outputs) { }

    public void Dispose()
    {
        Server.Dispose();
        node.Dispose();
        journal.Dispose();
        folder.Dispose();
    }
}
