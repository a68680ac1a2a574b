using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Status;

namespace TankEdge.Hosting.Scada;

/// <summary>
/// Serves a service's latest status over Modbus TCP, and takes the commands of those who may write. Its members are
/// for the cycle's thread, and none of them waits for a client. While it is off it has no socket, timer or map.
/// </summary>
public sealed partial class ScadaServer : IDisposable
{
    internal const int ConnectionsMax = 64;

    internal static readonly TimeSpan ListenAgainAfter = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan LogStrangersEvery = TimeSpan.FromMinutes(10);

    private readonly CommandBoard commands;
    private readonly TimeSpan staleAfter;
    private readonly ILogger log;
    private readonly TimeProvider clock;
    private volatile RegisterMap? map;
    private volatile Cycle latest = new(new ServiceStatus("", [], [], []), Life: 0, ShownAt: null);
    private ModbusListener? listener;
    private long triedAt;
    private long strangers;
    private long? strangerLoggedAt;

    /// <param name="settings">Null leaves it off.</param>
    /// <param name="staleAfter">If no status is shown for this long, every value is stale.</param>
    public ScadaServer(ScadaSettings? settings, IScadaDesk desk, TimeSpan staleAfter, ILogger log)
        : this(settings, desk, staleAfter, log, TimeProvider.System) { }

    internal ScadaServer(ScadaSettings? settings, IScadaDesk desk, TimeSpan staleAfter, ILogger log, TimeProvider clock)
    {
        this.staleAfter = staleAfter;
        this.log = log;
        this.clock = clock;
        commands = new CommandBoard(desk, clock);
        Reconfigure(settings);
    }

    /// <summary>A sentence while it cannot listen, which it keeps trying; otherwise empty.</summary>
    public IReadOnlyList<string> Troubles { get; private set; } = [];

    /// <summary>Takes the status at the end of a cycle, which moves the life counter on.</summary>
    /// <returns>The status with this server's own figures and troubles.</returns>
    public ServiceStatus Show(ServiceStatus status)
    {
        if (map is not { } served)
            return status;
        if (listener is null && clock.GetElapsedTime(triedAt) >= ListenAgainAfter)
            Listen(served.Settings.Listen);
        status = status with
        {
            Figures =
            [
                .. status.Figures,
                new("modbusConnections", "Open connections to the Modbus server.", listener?.Connections ?? 0),
                new(
                    "modbusRefusals",
                    "Connections that were closed because the file does not name their client.",
                    Interlocked.Read(ref strangers),
                    IsCounter: true
                ),
            ],
            Troubles = [.. status.Troubles, .. Troubles],
        };
        latest = new Cycle(status, (latest.Life + 1) % (MapEntries.LifeMax + 1), clock.GetTimestamp());
        return status;
    }

    /// <summary>
    /// Takes any change while it runs. Clients that are still named stay connected, unless the listening address
    /// changes.
    /// </summary>
    /// <param name="newSettings">Null turns it off.</param>
    public void Reconfigure(ScadaSettings? newSettings)
    {
        bool moves = !Equals(newSettings?.Listen, map?.Settings.Listen);
        if (moves)
        {
            listener?.Dispose();
            listener = null;
            Troubles = [];
        }

        map = newSettings is null ? null : new RegisterMap(newSettings);
        commands.KeepOnly(map);
        listener?.CloseUnadmitted();
        if (moves && newSettings is not null)
            Listen(newSettings.Listen);
    }

    public void Dispose()
    {
        map = null;
        listener?.Dispose();
    }

    [LoggerMessage(LogLevel.Information, "Modbus is served on {Address}.")]
    private static partial void LogListening(ILogger log, IPEndPoint address);

    [LoggerMessage(LogLevel.Warning, "{Trouble}")]
    private static partial void LogTrouble(ILogger log, string trouble);

    [LoggerMessage(
        LogLevel.Warning,
        "The Modbus client {Address} was closed. To let it in, add it to modbusServer.clients."
    )]
    private static partial void LogStranger(ILogger log, IPAddress address);

    // A port that is taken is no reason to leave a tank without control.
    private void Listen(IPEndPoint address)
    {
        triedAt = clock.GetTimestamp();
        try
        {
            listener = new ModbusListener(address, ConnectionsMax, Admits, Answer);
            Troubles = [];
            LogListening(log, address);
        }
        catch (SocketException error)
        {
            string cure = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => "Stop the program that has the port, or change",
                SocketError.AccessDenied => "A port below 1024 needs CAP_NET_BIND_SERVICE. Grant it, or change",
                _ => "Check",
            };
            string trouble =
                $"modbus server: Cannot listen on {address}: {error.Message.TrimEnd('.')}. "
                + $"{cure} {ScadaSection.Key}.listen.";
            if (!Troubles.Contains(trouble))
                LogTrouble(log, trouble);
            Troubles = [trouble];
        }
    }

    // The listener asks for one client at a time.
    private bool Admits(IPAddress address)
    {
        if (map?.Settings.ClientAt(address) is not null)
            return true;
        Interlocked.Increment(ref strangers);
        if (strangerLoggedAt is not { } at || clock.GetElapsedTime(at) >= LogStrangersEvery)
        {
            strangerLoggedAt = clock.GetTimestamp();
            LogStranger(log, address);
        }

        return false;
    }

    private byte[] Answer(IPAddress address, TcpFrame frame)
    {
        ClientRequest request = new(frame.Pdu);
        if (map is not { } served || served.Settings.ClientAt(address) is not { } client)
            return request.Refusal(ExceptionCodes.IllegalFunction);
        if (Pdu.HoldsBits(request.Table) || !(request.IsRead || client.MayWrite))
            return request.Refusal(ExceptionCodes.IllegalFunction);
        if (request.Fault is { } fault)
            return request.Refusal(fault);
        if (request.Start + request.Count > ushort.MaxValue + 1)
            return request.Refusal(ExceptionCodes.IllegalAddress);
        if (served.UnitMeantBy(frame.Unit) is not { } unit)
            return request.Refusal(ExceptionCodes.GatewayPathDown);

        Cycle cycle = latest;
        CycleView view = new(
            cycle.Status,
            cycle.Life,
            cycle.ShownAt is { } at && clock.GetElapsedTime(at) < staleAfter
        );
        if (!request.IsRead)
        {
            return
                served.BlockAt(unit, request.Start) is { } target
                && commands.TryWrite(address, client, target, request, view)
                ? request.Confirmation()
                : request.Refusal(ExceptionCodes.IllegalAddress);
        }

        RegisterWindow window = served.Read(unit, request.Start, request.Count, view, client.WordOrder);
        foreach (MapBlock block in served.BlocksIn(unit, request.Start, request.Count))
            commands.Read(address, client, block, window);
        return request.Reply(window.Cells);
    }

    /// <param name="ShownAt">Null before the first cycle.</param>
    private sealed record Cycle(ServiceStatus Status, int Life, long? ShownAt);
}
