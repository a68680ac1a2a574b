using TankEdge.Link.Security;

namespace TankEdge.Link.Mqtt;

/// <summary>How to reach a broker, and how patient to be with it.</summary>
public sealed record BrokerAccess(string Host, int Port)
{
    public const string Forms = "HOST:PORT, or mqtts://HOST:PORT for TLS";

    public bool UsesTls { get; init; }

    public Credentials Credentials { get; init; } = new();

    /// <summary>The time between pings. A broker that takes as long again to answer counts as frozen.</summary>
    public TimeSpan PingEvery { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>The longest wait between attempts to connect. The first is a sixtieth of it.</summary>
    public TimeSpan RetryMax { get; init; } = TimeSpan.FromSeconds(30);

    internal string? PasswordInMemory { get; init; }

    /// <summary>Null unless the text has one of the <see cref="Forms"/>.</summary>
    public static BrokerAccess? Parse(string address) =>
        Uri.TryCreate(
            address.Contains("://", StringComparison.Ordinal) ? address : $"mqtt://{address}",
            UriKind.Absolute,
            out Uri? uri
        ) && uri is { Scheme: "mqtt" or "mqtts", Host.Length: > 0, Port: not 0, PathAndQuery: "/", UserInfo: "" }
            ? new BrokerAccess(
                uri.IdnHost,
                uri.Port > 0 ? uri.Port
                    : uri.Scheme == "mqtts" ? 8883
                    : 1883
            )
            {
                UsesTls = uri.Scheme == "mqtts",
            }
            : null;

    public override string ToString() => $"{Host}:{Port}";
}
