using System.Diagnostics;
using System.Globalization;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;
using TankEdge.Rig.Processes;

namespace TankEdge.Tests.Support;

/// <summary>
/// Three Aedes brokers, each in a process of its own, which share messages, wills and retained messages through one
/// Redis. They speak only MQTT 3.1.1, over TLS on loopback. The benchmarks compile this file too.
/// </summary>
internal sealed class BrokerCluster : IAsyncDisposable
{
    public const int Size = 3;

    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(3);

    private readonly List<(int Port, Child Process)> brokers = [];
    private readonly Child redis;
    private readonly Credentials certificate;

    private BrokerCluster(Child redis, Credentials certificate)
    {
        this.redis = redis;
        this.certificate = certificate;
    }

    private static string? RedisProgram =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "redis-server"))
            .FirstOrDefault(File.Exists);

    /// <summary>What must be installed first, or null.</summary>
    /// <param name="peersFolder">The checkout's tests/peers.</param>
    public static string? WhatIsMissing(string peersFolder) =>
        RedisProgram is null ? "redis-server is not installed (Debian package redis-server)."
        : !Directory.Exists(Path.Combine(peersFolder, "node_modules", "aedes"))
            ? "aedes is not installed (npm ci in tests/peers)."
        : null;

    /// <summary>Returns once all serve.</summary>
    public static async Task<BrokerCluster> StartAsync(string peersFolder, ScratchFolder folder, Func<int> freePort)
    {
        using TestAuthority authority = new(folder, "cluster-authority");
        Credentials certificate = authority.Issue("cluster", "cluster");
        string socket = folder.PathTo("redis.sock");
        BrokerCluster cluster = new(
            Start("Redis", RedisProgram!, "--port", "0", "--unixsocket", socket, "--save", "", "--dir", folder.Root),
            certificate
        );
        try
        {
            await UntilServingAsync(cluster.redis, () => Task.FromResult(File.Exists(socket)));
            string script = Path.Combine(peersFolder, "cluster-broker.mjs");
            while (cluster.brokers.Count < Size)
            {
                int port = freePort();
                string[] arguments = [script, $"{port}", socket, certificate.CertificateFile!, certificate.KeyFile!];
                cluster.brokers.Add((port, Start("Aedes", "node", arguments)));
            }

            foreach ((int port, Child broker) in cluster.brokers)
            {
                await UntilServingAsync(broker, async () =>
                    await Mosquitto.TroubleReachingAsync("127.0.0.1", port) is null
                );
            }
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>All brokers as a file would list them, beginning with one of them and going round.</summary>
    public string AddressesFrom(int first) =>
        string.Join(
            ' ',
            Enumerable.Range(first, Size).Select(index => $"mqtts://127.0.0.1:{brokers[index % Size].Port}")
        );

    /// <inheritdoc cref="AddressesFrom"/>
    public BrokerAccess AccessFrom(int first) =>
        BrokerAccess.Parse(AddressesFrom(first))! with
        {
            Credentials = new Credentials { AuthorityFile = certificate.AuthorityFile },
        };

    /// <summary>Ends a broker without warning. Its machine lives on, and closes its connections.</summary>
    public async Task KillAsync(int index)
    {
        await SignalAsync(brokers[index].Process, "KILL");
        await brokers[index].Process.Ended;
    }

    /// <summary>Stops a broker and leaves its connections open and silent, as when its machine loses power.</summary>
    public Task FreezeAsync(int index) => SignalAsync(brokers[index].Process, "STOP");

    public async ValueTask DisposeAsync()
    {
        // A frozen broker would not heed the request to end.
        foreach ((_, Child broker) in brokers)
        {
            await SignalAsync(broker, "KILL");
            await broker.DisposeAsync();
        }

        await redis.DisposeAsync();
    }

    private static Child Start(string name, string program, params string[] arguments) =>
        new(name, Child.Tethered(new ProcessStartInfo(program, arguments)));

    private static async Task UntilServingAsync(Child child, Func<Task<bool>> isServing)
    {
        long started = Stopwatch.GetTimestamp();
        while (!await isServing())
        {
            if (child.Ended.IsCompleted || Stopwatch.GetElapsedTime(started) > StartLimit)
                throw child.Failure();
            await Task.Delay(50);
        }
    }

    private static async Task SignalAsync(Child child, string signal)
    {
        if (child.Ended.IsCompleted)
            return;
        string command = string.Create(CultureInfo.InvariantCulture, $"kill -{signal} {child.Id}");
        await using Child kill = new("kill", new ProcessStartInfo("/bin/sh", ["-c", command]));
        await kill.Ended;
    }
}
