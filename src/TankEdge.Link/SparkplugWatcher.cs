using System.Text;
using Microsoft.Extensions.Logging;
using TankEdge.Link.Metrics;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link;

/// <summary>One decoded message. Bytes are shown by their length, and live values hide historical ones.</summary>
public sealed record WatchedMessage(string Topic, IReadOnlyDictionary<string, object?> Metrics);

/// <summary>Listens to all Sparkplug traffic on a broker, and publishes nothing.</summary>
public sealed class SparkplugWatcher : ISessionRole, IAsyncDisposable
{
    private const int QueueLength = 4096;
    private const int NodesMax = 10_000;

    private readonly BrokerConnection connection;
    private readonly Action<WatchedMessage> seen;
    private readonly Dictionary<(string Group, string Node), NodeView> nodes = [];

    /// <param name="seen">Called on a background thread, one message at a time.</param>
    public SparkplugWatcher(BrokerAccess broker, Action<WatchedMessage> seen, ILogger log)
    {
        this.seen = seen;
        connection = new BrokerConnection(
            broker,
            $"{broker.Credentials.UserName ?? "watch"}:{Random.Shared.Next():x8}",
            QueueLength,
            this,
            log
        );
        connection.Start();
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    Message? ISessionRole.NextWill() => null;

    Task ISessionRole.OpenAsync(BrokerSession session) => session.SubscribeAsync($"{Topic.Namespace}/#");

    Task<bool> ISessionRole.HandleAsync(BrokerSession session, object item)
    {
        if (item is Message message)
            seen(new WatchedMessage(message.Topic, Decode(message)));
        return Task.FromResult(true);
    }

    void ISessionRole.Closed() => nodes.Clear();

    private MetricSet Decode(Message message)
    {
        if (message.Topic.StartsWith(Topic.State(""), StringComparison.Ordinal))
            return new MetricSet { ["state"] = Encoding.UTF8.GetString(message.Payload) };
        if (MetricCodec.Parse(message.Payload) is not { } payload)
            return new MetricSet { ["malformed"] = $"{message.Payload.Length} bytes" };
        Topic topic = Topic.Parse(message.Topic) ?? default;
        if (topic.Type == Topic.Birth && nodes.Count < NodesMax)
            (nodes[(topic.Group, topic.Node)] = new NodeView()).Born(payload);

        // Without a birth to go by, the aliases are taken to be those of this release.
        NodeView? node = nodes.GetValueOrDefault((topic.Group, topic.Node));
        MetricSet metrics = [];
        foreach (Metric metric in payload.Metrics)
        {
            string name = metric.HasName
                ? metric.Name
                : node?.NameOf(metric)
                    ?? ServiceMetrics.NameOf(metric.Alias)
                    ?? ReportMetrics.All.ElementAtOrDefault((int)metric.Alias - 1).Name
                    ?? $"alias {metric.Alias}";
            object? value = MetricCodec.Decode(metric);
            metrics[metric.IsHistorical ? $"{name} (historical)" : name] = value is byte[] bytes
                ? $"{bytes.Length} bytes"
                : value;
        }

        return metrics;
    }
}
