using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace TankEdge.Rig.Processes;

/// <summary>Starts a Mosquitto that cannot outlive this process.</summary>
internal static class Mosquitto
{
    /// <summary>Null if it is not installed, and on Windows, which has no shell for the tether.</summary>
    public static string? Program =>
        OperatingSystem.IsWindows()
            ? null
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(':', StringSplitOptions.RemoveEmptyEntries)
                .Concat(["/usr/sbin", "/usr/local/sbin"])
                .Select(folder => Path.Combine(folder, "mosquitto"))
                .FirstOrDefault(File.Exists);

    /// <summary>Returns once it serves, with the limits of firmware-config/mosquitto.</summary>
    /// <param name="usersFile">Null lets anyone in.</param>
    /// <exception cref="RigFailedException">It has ended instead.</exception>
    public static async Task<Child> StartAsync(
        string program,
        IPEndPoint listen,
        string folder,
        string? usersFile,
        CancellationToken stop
    )
    {
        string settings = Path.Combine(folder, "mosquitto.conf");
        await File.WriteAllLinesAsync(
            settings,
            [
                $"user {Environment.UserName}",
                $"listener {listen.Port} {listen.Address}",
                usersFile is null ? "allow_anonymous true" : $"password_file {usersFile}",
                "max_packet_size 262144",
                "max_queued_messages 20000",
                "set_tcp_nodelay true",
            ],
            stop
        );
        Child broker = new("Mosquitto", Child.Tethered(new ProcessStartInfo(program, ["-c", settings])));
        while (!stop.IsCancellationRequested && !broker.Ended.IsCompleted)
        {
            if (await TroubleReachingAsync(listen.Address.ToString(), listen.Port) is null)
                return broker;
            await Task.WhenAny(broker.Ended, Task.Delay(20, stop));
        }

        await using (broker)
        {
            stop.ThrowIfCancellationRequested();
            throw broker.Failure();
        }
    }

    /// <summary>Null if something listens there.</summary>
    public static async Task<string?> TroubleReachingAsync(string host, int port)
    {
        try
        {
            using TcpClient probe = new();
            await probe.ConnectAsync(host, port).WaitAsync(TimeSpan.FromSeconds(15));
            return null;
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            return error.Message.TrimEnd('.');
        }
    }
}
