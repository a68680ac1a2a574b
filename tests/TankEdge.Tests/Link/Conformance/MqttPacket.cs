using System.Text;
using System.Text.Json;

namespace TankEdge.Tests.Link.Conformance;

internal enum PacketType
{
    Connect = 1,
    Publish = 3,
    Subscribe = 8,
    Disconnect = 14,
}

/// <summary>A published message, or a will.</summary>
internal sealed record Publication(string Topic, int Qos, bool IsRetained, byte[] Bytes)
{
    /// <summary>Such as NBIRTH, or STATE.</summary>
    public string Verb => Topic.Split('/') is [_, "STATE", _] ? "STATE" : Topic.Split('/')[2];

    public ProtoFields Payload => new(Bytes);

    public (bool IsOnline, long Timestamp) State
    {
        get
        {
            var json = JsonSerializer.Deserialize<JsonElement>(Bytes);
            return (json.GetProperty("online").GetBoolean(), json.GetProperty("timestamp").GetInt64());
        }
    }
}

/// <summary>What a test needs of an MQTT 3.1.1 or 5 packet, read without the product's library.</summary>
internal sealed class MqttPacket
{
    private readonly byte[] body;
    private int at;

    /// <param name="version">That of the connection: 4 or 5. A CONNECT states its own.</param>
    public MqttPacket(byte head, byte[] body, int version)
    {
        this.body = body;
        Type = (PacketType)(head >> 4);
        Version = version;
        if (Type == PacketType.Connect)
        {
            Block();
            Version = body[at++];
            int flags = body[at];
            at += 3;
            IsClean = (flags & 2) != 0;
            byte[] properties = Properties();

            // The session expiry is property 0x11, and is 0 if it is absent. Clients write it first.
            KeepsSession = properties is [0x11, ..] && properties[1..5].Any(part => part != 0);
            ClientId = Text();
            if ((flags & 4) != 0)
            {
                Properties();
                Message = new Publication(Text(), (flags >> 3) & 3, (flags & 32) != 0, Block());
            }
        }
        else if (Type == PacketType.Publish)
        {
            string topic = Text();
            int qos = (head >> 1) & 3;
            at += qos > 0 ? 2 : 0;
            Properties();
            Message = new Publication(topic, qos, (head & 1) != 0, body[at..]);
        }
        else if (Type == PacketType.Subscribe)
        {
            at = 2;
            for (Properties(); at < body.Length; )
                Filters.Add((Text(), body[at++] & 3));
        }
    }

    public PacketType Type { get; }

    public int Version { get; }

    public long AtMs { get; } = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public string ClientId { get; } = "";

    public bool IsClean { get; }

    public bool KeepsSession { get; }

    /// <summary>What is published, or a CONNECT's will.</summary>
    public Publication? Message { get; }

    public List<(string Filter, int Qos)> Filters { get; } = [];

    public int DisconnectReason => body.FirstOrDefault();

    private byte[] Block() => Take((body[at++] << 8) | body[at++]);

    private string Text() => Encoding.UTF8.GetString(Block());

    private byte[] Properties() => Version == 5 ? Take((int)ProtoFields.Varint(body, ref at)) : [];

    private byte[] Take(int count) => body[at..(at += count)];
}
