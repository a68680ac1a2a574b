using System.Text.Json;

namespace TankEdge.Tests.Support;

/// <summary>Starts each peer on loopback, and returns once it serves.</summary>
internal static class PeerPrograms
{
    public static async Task<ChildProcess> MosquittoAsync(
        ScratchFolder folder,
        int port,
        string settings = "allow_anonymous true"
    )
    {
        string file = folder.Write(
            "mosquitto.conf",
            $"user {Environment.UserName}\nlistener {port} 127.0.0.1\n{settings}\n"
        );
        return await StartedAsync(new ChildProcess(Peers.Program("mosquitto", "mosquitto"), "-c", file), " running");
    }

    public static void RequirePymodbus() =>
        Peers.Require(
            Directory.Exists("/usr/lib/python3/dist-packages/pymodbus"),
            "pymodbus is not installed (Debian package python3-pymodbus)."
        );

    public static Task<ChildProcess> PymodbusAsync(string framing, string where, params string[] presets)
    {
        RequirePymodbus();
        return StartedAsync(
            new ChildProcess(
                "/usr/bin/python3",
                [Repository.PathTo("tests/peers/modbus_device.py"), framing, where, .. presets]
            ),
            "ready"
        );
    }

    /// <summary>Starts one of the scripts in tests/peers.</summary>
    public static ChildProcess NodeScript(string name, IEnumerable<string> arguments)
    {
        Peers.Require(
            Directory.Exists(Repository.PathTo("tests/peers/node_modules")),
            "The npm peers are not installed (npm ci in tests/peers)."
        );
        return new(Peers.Program("node", "nodejs"), [Repository.PathTo($"tests/peers/{name}"), .. arguments]);
    }

    public static async Task<JsonElement[]> DecodeSparkplugAsync(params byte[][] payloads)
    {
        using ChildProcess node = NodeScript("decode-sparkplug.js", payloads.Select(Convert.ToBase64String));
        Assert.True(await node.ExitAsync() == 0, node.Errors);
        return
        [
            .. node
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonSerializer.Deserialize<JsonElement>(line)),
        ];
    }

    public static async Task<ChildProcess> StartedAsync(ChildProcess peer, string readyLine)
    {
        try
        {
            await peer.LineWithAsync(readyLine);
            return peer;
        }
        catch
        {
            peer.Dispose();
            throw;
        }
    }
}
