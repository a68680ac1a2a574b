using TankEdge.Link.Security;

namespace TankEdge.Link.Mqtt;

/// <summary>How to reach a broker, and how patient to be with it.</summary>
public sealed record BrokerAccess(string Host, int Port)
{
    public const string Forms = "HOST:PORT, or mqtts://HOST:PORT for TLS";

    private const int CountMax = 16;

    public bool UsesTls { get; init; }

    public Credentials Credentials { get; init; } = new();

    /// <summary>The time between pings. A broker that takes as long again to answer counts as frozen.</summary>
    public TimeSpan PingEvery { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>The longest wait between attempts to connect. The first is a sixtieth of it.</summary>
    public TimeSpan RetryMax { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The broker to try after this one. Only its host and port count; all else is the first one's.</summary>
    public BrokerAccess? Next { get; init; }

    /// <summary>Each broker of the list, alone.</summary>
    public IEnumerable<BrokerAccess> Each
    {
        get
        {
            for (BrokerAccess? one = this; one is not null; one = one.Next)
            {
                yield return this with
                {
                    Host = one.Host,
                    Port = one.Port,
                    Next = null,
                };
            }
        }
    }

    internal string? PasswordInMemory { get; init; }

    /// <summary>
    /// Null unless the text has one of the <see cref="Forms"/>; or up to 16 of one form, with spaces or commas between.
    /// </summary>
    public static BrokerAccess? Parse(string address)
    {
        string[] listed = address.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        BrokerAccess? list = null;
        foreach (string text in Enumerable.Reverse(listed))
        {
            if (listed.Length > CountMax || ParseOne(text) is not { } one || one.UsesTls == !list?.UsesTls)
                return null;
            list = one with { Next = list };
        }

        return list;
    }

    public override string ToString() => Next is null ? $"{Host}:{Port}" : $"{Host}:{Port}, {Next}";

    private static BrokerAccess? ParseOne(string address) =>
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
}
