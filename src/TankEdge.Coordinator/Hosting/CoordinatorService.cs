using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Files;
using TankEdge.Hosting;
using TankEdge.Link.Mqtt;

namespace TankEdge.Coordinator.Hosting;

/// <summary>The coordinator as a long-running service, on the real clock.</summary>
public static partial class CoordinatorService
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200);

    /// <summary>Runs until it is stopped, and returns the exit status.</summary>
    /// <exception cref="InputException">The network file is invalid, or the broker's port is taken.</exception>
    public static Task<int> RunAsync(string networkPath)
    {
        ProblemList problems = new();
        CoordinatorSettings settings = NetworkFile.Read(SourceFile.Read(networkPath), problems);
        foreach (Problem warning in problems.All)
            Console.Error.WriteLine(warning);
        return ServiceHost.RunAsync("coordinator", (log, stop) => WorkAsync(networkPath, settings, log, stop));
    }

    private static async Task WorkAsync(string networkPath, CoordinatorSettings settings, ILogger log, CancellationToken stop)
    {
        await using EmbeddedBroker? embedded = settings.Broker is null ? await StartBrokerAsync(networkPath, settings.EmbeddedBrokerListensOn) : null;
        BrokerAccess broker = settings.Broker ?? new BrokerAccess(settings.EmbeddedBrokerListensOn.Address.ToString(), settings.EmbeddedBrokerListensOn.Port);
        await using CoordinatorStation station = new(settings, broker, log);
        LogStarted(log, settings.Network.Id, broker);
        await foreach (Moment now in Metronome.BeatsAsync(TimeProvider.System, Beat, stop))
            station.Node.Run(now);
    }

    private static async Task<EmbeddedBroker> StartBrokerAsync(string networkPath, IPEndPoint endPoint)
    {
        try
        {
            return await EmbeddedBroker.StartAsync(endPoint);
        }
        catch (SocketException error)
        {
            throw new InputException(
                new Place(networkPath),
                $"The embedded broker cannot listen on {endPoint}: {error.Message}.",
                "Change broker.listen, or name the broker that runs there under broker.address.");
        }
    }

    [LoggerMessage(LogLevel.Information, "Coordinating {Network} through the broker at {Broker}.")]
    private static partial void LogStarted(ILogger log, string network, BrokerAccess broker);
}
