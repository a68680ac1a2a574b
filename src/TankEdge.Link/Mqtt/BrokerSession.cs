using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;

namespace TankEdge.Link.Mqtt;

/// <summary>An MQTT message. Sparkplug sends deaths and STATE at least once, and all else at most once.</summary>
internal sealed record Message(string Topic, byte[] Payload, bool IsRetained = false, bool AtLeastOnce = false)
{
    public MqttQualityOfServiceLevel Quality =>
        AtLeastOnce ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;
}

/// <summary>What a role is handed beside messages.</summary>
internal enum SessionEvent
{
    /// <summary>The session has begun, or the role has asked for this.</summary>
    Wake,

    /// <summary>The broker has answered a ping. A role counts these in place of a clock.</summary>
    Ping,
}

/// <summary>What a client does while it is connected. Its calls never overlap.</summary>
internal interface ISessionRole
{
    /// <summary>Called before each attempt to connect.</summary>
    Message? NextWill();

    /// <summary>Called if that attempt got as far as sending its CONNECT.</summary>
    void WillSent() { }

    /// <summary>What to publish in place of the will when leaving on purpose. Null has the will published.</summary>
    Message? Farewell() => null;

    Task OpenAsync(BrokerSession session);

    /// <summary>
    /// Takes a <see cref="Message"/> from the broker, a <see cref="SessionEvent"/>, or something that was posted. False
    /// ends the session.
    /// </summary>
    Task<bool> HandleAsync(BrokerSession session, object item);

    /// <summary>Called after every attempt, however it ended.</summary>
    void Closed();
}

/// <summary>One connection to the broker, from CONNECT to its end.</summary>
internal sealed class BrokerSession(IMqttClient client, int queueLength, CancellationToken ended)
{
    public Channel<object> Queue { get; } =
        Channel.CreateBounded<object>(new BoundedChannelOptions(queueLength) { SingleReader = true });

    public Task PublishAsync(Message message) => PublishAsync(message, ended);

    public async Task PublishAsync(Message message, CancellationToken deadline)
    {
        MqttClientPublishResult result = await client.PublishAsync(
            new MqttApplicationMessage
            {
                Topic = message.Topic,
                PayloadSegment = message.Payload,
                Retain = message.IsRetained,
                QualityOfServiceLevel = message.Quality,
            },
            deadline
        );
        if (!result.IsSuccess)
        {
            throw new IOException(
                $"The broker refused a message on {message.Topic} ({result.ReasonCode}). Check its topic rights."
            );
        }
    }

    public async Task SubscribeAsync(params IEnumerable<string> filters)
    {
        MqttClientSubscribeOptionsBuilder options = new();
        foreach (string filter in filters)
            options.WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce);
        MqttClientSubscribeResult result = await client.SubscribeAsync(options.Build(), ended);
        if (
            result.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is
            { } refused
        )
        {
            throw new IOException(
                $"The broker refused a subscription to {refused.TopicFilter.Topic}. Check its topic rights."
            );
        }
    }
}
