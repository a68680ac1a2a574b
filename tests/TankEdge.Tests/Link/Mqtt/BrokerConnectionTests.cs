using System.Net;
using System.Net.Sockets;
using TankEdge.Link;
using TankEdge.Link.Mqtt;

namespace TankEdge.Tests.Link.Mqtt;

public sealed class BrokerConnectionTests
{
    // The answers: CONNACK with 3.1.1's "unacceptable protocol version"; with 5's "unsupported protocol version"; none.
    [Theory]
    [InlineData("20020001")]
    [InlineData("2003008400")]
    [InlineData("")]
    public async Task A_client_asks_for_mqtt_311_when_5_is_refused(string answerHex)
    {
        using TcpListener broker = new(IPAddress.Loopback, 0);
        broker.Start();
        BrokerAccess access = new("127.0.0.1", ((IPEndPoint)broker.LocalEndpoint).Port);
        await using SparkplugNode node = new(new LinkSettings(access, "town"), "T1", new RecordingLog());

        Assert.Equal(5, await RefuseAsync(broker, answerHex));
        Assert.Equal(4, await RefuseAsync(broker, answerHex));
    }

    // Returns the protocol level of the next CONNECT, in which 3.1.1 is 4.
    private static async Task<int> RefuseAsync(TcpListener broker, string answerHex)
    {
        using CancellationTokenSource patience = Patience.Start();
        using TcpClient client = await broker.AcceptTcpClientAsync(patience.Token);
        byte[] connect = new byte[1024];
        await client.GetStream().ReadAtLeastAsync(connect, minimumBytes: 10, cancellationToken: patience.Token);
        await client.GetStream().WriteAsync(Convert.FromHexString(answerHex), patience.Token);
        if (answerHex.Length > 0)
            await client.GetStream().CopyToAsync(Stream.Null, patience.Token);
        return connect[connect.AsSpan().IndexOf("MQTT"u8) + 4];
    }
}
