using System.Collections.Concurrent;
using System.Net;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Rig;

namespace TankEdge.Tests.Link.Conformance;

public sealed class StopTests
{
    [Fact]
    public async Task A_stop_amid_reports_tears_no_packet_and_ends_with_the_death()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, 0));
        ConcurrentQueue<TappedConnection> connections = [];
        using MqttTap tap = new(broker.Port, versionMax: 5, connections);
        LinkSettings settings = new(BrokerAccess.Parse($"127.0.0.1:{tap.Port}")!, "town") { Scada = ScadaRole.Watches };
        for (int stop = 0; stop < 40; stop++)
        {
            ChangeSignal changes = new();
            await using (SparkplugNode node = new(settings, "T2", new RecordingLog()))
            {
                node.Changed += changes.Raise;
                node.Show(Report(0));
                Assert.True(await changes.UntilAsync(() => node.IsListenedTo, Patience.Limit));
                using CancellationTokenSource patience = Patience.Start();
                for (int number = 1; connections.Last().Sent.Count < 10; number++)
                {
                    patience.Token.ThrowIfCancellationRequested();
                    node.Send(Report(number));
                    await Task.Yield();
                }
            }

            TappedConnection heard = connections.Last();
            await heard.Ended.Task.Patiently();
            Assert.All(heard.Published, one => Assert.NotEmpty(one.Payload.Metrics));
            Assert.Equal("NDEATH", heard.Published[^1].Verb);
        }
    }

    private static TankReport Report(int number) =>
        new()
        {
            TankId = "T2",
            Boot = 1,
            Number = number,
            Utc = DateTime.UtcNow,
            Mode = Mode.Autonomous,
            Reason = "",
            LevelM = Reading.Of(number),
        };
}
