using Microsoft.Extensions.Logging;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo;
using TankEdge.Link;
using TankEdge.Storage.Journal;

namespace TankEdge.Edge.Hosting;

/// <summary>An edge node on real devices, a real broker and a real disk. The worker or the rig gives it the time.</summary>
public sealed class EdgeStation : IAsyncDisposable
{
    /// <exception cref="Core.Problems.InputException">Another process has the journal.</exception>
    public EdgeStation(Site site, ILogger log)
    {
        Journal = new DiskJournal(site.Journal, log);
        Field = new FieldBus(site.Devices, log);
        Link = site.Link is null ? null : new SparkplugNode(site.Link, site.Id, log);
        Node = new EdgeNode(site, Field, Link, Journal, boot: Random.Shared.NextInt64(1, 1L << 53));
    }

    public EdgeNode Node { get; }

    public FieldBus Field { get; }

    public SparkplugNode? Link { get; }

    public DiskJournal Journal { get; }

    /// <summary>Writes the safe outputs.</summary>
    public Task StartAsync() => Field.ForceAsync(Node.Outputs);

    /// <param name="patience">How long to wait for the devices. What comes later serves the next cycle.</param>
    public async Task SenseAsync(Moment now, TimeSpan patience)
    {
        await Field.RefreshAsync(now).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Node.Sense(now);
    }

    /// <summary>Writes the safe outputs, and only then lets go of devices, link and journal.</summary>
    public async ValueTask DisposeAsync()
    {
        Node.Stop();
        await Field.ForceAsync(Node.Outputs);
        await Field.DisposeAsync();
        if (Link is not null)
            await Link.DisposeAsync();
        Journal.Dispose();
    }
}
