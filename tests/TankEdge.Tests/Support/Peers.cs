using System.Net;
using System.Net.Sockets;

namespace TankEdge.Tests.Support;

/// <summary>
/// Independent implementations that tests talk to. A missing one skips its test, or fails it when
/// TANKEDGE_REQUIRE_PEERS is set, as it is in CI.
/// </summary>
internal static class Peers
{
    private static int lastPort = 10_000 + (Environment.ProcessId % 100 * 200);

    /// <summary>The full path of a program that a Debian package installs.</summary>
    public static string Program(string name, string package)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} is not installed (Debian package {package}).");
        return path!;
    }

    public static void Require(bool present, string whatIsMissing)
    {
        if (Environment.GetEnvironmentVariable("TANKEDGE_REQUIRE_PEERS") is not null)
            Assert.True(present, whatIsMissing);
        Assert.SkipUnless(present, whatIsMissing);
    }

    /// <summary>
    /// A free loopback port below the ephemeral range, so that no outgoing connection takes it first.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            int port = Interlocked.Increment(ref lastPort);
            using TcpListener listener = new(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another program has this one; the next is tried.
            }
        }
    }
}
