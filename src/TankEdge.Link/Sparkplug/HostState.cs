using System.Text;
using System.Text.Json;

namespace TankEdge.Link.Sparkplug;

/// <summary>The retained STATE message of the primary host.</summary>
internal readonly record struct HostState(bool IsOnline, long TimestampMs)
{
    public static HostState? Parse(byte[] payload)
    {
        try
        {
            using var json = JsonDocument.Parse(payload);
            return new HostState(
                json.RootElement.GetProperty("online").GetBoolean(),
                Math.Clamp(json.RootElement.GetProperty("timestamp").GetInt64(), 0, MetricCodec.MillisecondsMax)
            );
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public byte[] ToBytes() =>
        Encoding.UTF8.GetBytes($$"""{"online":{{(IsOnline ? "true" : "false")}},"timestamp":{{TimestampMs}}}""");
}
