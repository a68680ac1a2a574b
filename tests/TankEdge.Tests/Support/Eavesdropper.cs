using System.Buffers;
using System.Threading.Channels;
using MQTTnet;
using TankEdge.Link.Mqtt;

namespace TankEdge.Tests.Support;

/// <summary>A plain MQTT client that sees all Sparkplug traffic, and can publish anything.</summary>
internal sealed class Eavesdropper : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<Message> seen = Channel.CreateUnbounded<Message>();

    public static async Task<Eavesdropper> ConnectAsync(int port)
    {
        Eavesdropper listener = new();
        listener.client.ApplicationMessageReceivedAsync += arrived =>
            listener
                .seen.Writer.WriteAsync(
                    new Message(arrived.ApplicationMessage.Topic, arrived.ApplicationMessage.Payload.ToArray())
                )
                .AsTask();
        await listener.client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
        await listener.client.SubscribeAsync("spBv1.0/#");
        return listener;
    }

    /// <summary>The next payload on a topic that holds the text. What comes before it is passed over.</summary>
    public async Task<byte[]> NextAsync(string topicPart)
    {
        while (true)
        {
            Message message = await seen.Reader.ReadAsync().AsTask().Patiently();
            if (message.Topic.Contains(topicPart, StringComparison.Ordinal))
                return message.Payload;
        }
    }

    public Task PublishAsync(string topic, byte[] payload, bool retain = false) =>
        client.PublishBinaryAsync(topic, payload, MQTTnet.Protocol.MqttQualityOfServiceLevel.AtLeastOnce, retain);

    public void Dispose() => client.Dispose();
}
