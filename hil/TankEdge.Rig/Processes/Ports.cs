using System.Net;
using System.Net.Sockets;
using TankEdge.Core.Problems;

namespace TankEdge.Rig.Processes;

internal static class Ports
{
    /// <summary>An address that is free now, for another process to listen on. Port 0 finds one.</summary>
    /// <exception cref="InputException">It is taken.</exception>
    public static IPEndPoint Free(IPAddress address, int port = 0, string option = "--listen") =>
        Listen(new IPEndPoint(address, port), option, endPoint =>
        {
            using TcpListener listener = new(endPoint);
            listener.Start();
            return (IPEndPoint)listener.LocalEndpoint;
        });

    /// <param name="option">The option that chose the port.</param>
    /// <exception cref="InputException">The port is taken, or the address is not this machine's.</exception>
    public static T Listen<T>(IPEndPoint endPoint, string option, Func<IPEndPoint, T> open)
    {
        try
        {
            return open(endPoint);
        }
        catch (SocketException error)
        {
            bool isAddress = error.SocketErrorCode is not (SocketError.AddressAlreadyInUse or SocketError.AccessDenied);
            throw new InputException(
                new Place(isAddress ? "--listen" : option),
                $"The rig cannot listen on {endPoint}: {error.Message}.",
                isAddress ? "Give one of this machine's addresses." : "Choose another port."
            );
        }
    }
}
