using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using MQTTnet;
using TankEdge.Core.Messages;
using TankEdge.Link.Metrics;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// Listens in on the commands, for the time that the coordinator stamps on each plan before it queues it.
/// </summary>
internal sealed class PlanTap : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<byte[]> heard = [];

    // Commands name their metrics by alias. The generated nodes are alike, so any birth explains them all.
    private volatile byte[] birth = [];

    public async Task ListenAsync(IPEndPoint broker, string group)
    {
        client.ApplicationMessageReceivedAsync += arrived =>
        {
            byte[] payload = arrived.ApplicationMessage.Payload.ToArray();
            if (Topic.Parse(arrived.ApplicationMessage.Topic)?.Type == Topic.Birth)
                birth = payload;
            else
                heard.Enqueue(payload);
            return Task.CompletedTask;
        };
        await client.ConnectAsync(
            BrokerConnection.WithRoomyBuffers(
                new MqttClientOptionsBuilder().WithTcpServer(broker.Address.ToString(), broker.Port).Build()
            )
        );
        await client.SubscribeAsync(new Topic(group, Topic.Birth, "+").ToString());
        await client.SubscribeAsync(new Topic(group, Topic.Command, "+").ToString());
    }

    /// <summary>
    /// Each plan's number, and the stamp of the first plan of its step: all of a step's plans exist by then.
    /// </summary>
    public IEnumerable<(long Number, DateTime MadeUtc)> Plans(TimeSpan stepsApartMin)
    {
        NodeView node = new();
        node.Born(MetricCodec.Parse(birth) ?? new Payload());
        string? NameOf(ulong alias) => node.NameOf(new Metric { Alias = alias });
        DateTime made = default;
        foreach (Payload payload in heard.Select(MetricCodec.Parse).OfType<Payload>())
        {
            if (CommandMetrics.Read(ServiceMetrics.Read(payload, NameOf)) is not Plan plan)
                continue;
            DateTime stamp = MetricCodec.Utc(payload.Timestamp);
            made = stamp - made > stepsApartMin ? stamp : made;
            yield return (plan.Number, made);
        }
    }

    public void Dispose() => client.Dispose();
}
