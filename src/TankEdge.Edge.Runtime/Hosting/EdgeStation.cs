using Microsoft.Extensions.Logging;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo;
using TankEdge.Hosting.Status;
using TankEdge.Link;
using TankEdge.Storage.Journal;

namespace TankEdge.Edge.Hosting;

/// <summary>
/// An edge node on real devices, a real broker and a real disk. The service or the rig gives it the time.
/// </summary>
public sealed class EdgeStation : IAsyncDisposable
{
    private readonly string id;
    private long cycles;

    /// <exception cref="Core.Problems.InputException">Another process has the journal.</exception>
    public EdgeStation(Site site, ILogger log)
        : this(site, log, () => new FieldBus(site.Devices, log)) { }

    internal EdgeStation(Site site, ILogger log, Func<FieldBus> openField)
    {
        // The journal's lock comes first: a second edge on the same site must not touch the outputs.
        id = site.Id;
        Journal = new DiskJournal(site.Journal, log);
        Field = openField();
        Link = site.Link is null
            ? null
            : new SparkplugNode(site.Link with { StateFolder = site.Journal.Folder }, site.Id, log);
        Node = new EdgeNode(site, Field, Link, Journal, boot: Journal.Epoch);
    }

    public EdgeNode Node { get; }

    public FieldBus Field { get; }

    public SparkplugNode? Link { get; }

    public DiskJournal Journal { get; }

    private string? LinkTrouble =>
        Link?.Trouble ?? (Node.AreRecordsUnconfirmed ? AlarmCatalogue.Of(AlarmKind.RecordsUnconfirmed).Text : null);

    /// <summary>Writes the safe outputs: at the start, or from any thread when the process is about to die.</summary>
    /// <param name="isFinal">True to ignore whatever a cycle that is still running writes afterwards.</param>
    public Task MakeSafeAsync(bool isFinal = false) => Field.ForceAsync(Node.SafeOutputs(), isFinal);

    /// <param name="patience">How long to wait for the devices. What comes later serves the next cycle.</param>
    public async Task SenseAsync(Moment now, TimeSpan patience)
    {
        await Field.RefreshAsync(now).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Node.Sense(now);
        cycles++;
    }

    public ServiceStatus Status(IEnumerable<string> otherTroubles) =>
        new(
            id,
            [new TankView(id, Link?.IsOnline == true, Node.Report())],
            [
                new("cycles", "Control cycles since the start.", cycles, IsCounter: true),
                new("recordsStored", "The number of the latest record that is on the disk.", Journal.StoredNumber),
                new(
                    "recordsConfirmed",
                    "The number of the latest record that the coordinator has.",
                    Journal.ConfirmedNumber
                ),
                new(
                    "recordsLost",
                    "Records lost to the quota or to a failing disk.",
                    Journal.RecordsLost,
                    IsCounter: true
                ),
                new(
                    "messagesDropped",
                    "Messages that were oversized, malformed or too many.",
                    Link?.MessagesDropped ?? 0,
                    IsCounter: true
                ),
            ],
            [.. Field.Troubles.Concat(LinkTrouble is { } trouble ? [$"link: {trouble}"] : []).Concat(otherTroubles)]
        );

    /// <summary>Writes the safe outputs, and only then lets go of devices, link and journal.</summary>
    public async ValueTask DisposeAsync()
    {
        await MakeSafeAsync(isFinal: true);
        await Field.DisposeAsync();
        using DiskJournal journal = Journal;
        await using SparkplugNode? link = Link;
        Node.Dispose();
    }
}
