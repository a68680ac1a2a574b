using System.Net;
using System.Net.Sockets;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Scada;

namespace TankEdge.Tests.Hosting.Scada;

/// <summary>One connection to a server on this machine, which takes its addresses from the printed map.</summary>
internal sealed class ScadaMaster : IDisposable
{
    private readonly TcpClient socket;
    private readonly PrintedMap map;

    /// <param name="from">One of the loopback addresses.</param>
    public ScadaMaster(int port, PrintedMap map, string from = "127.0.0.1")
    {
        this.map = map;
        socket = new TcpClient(new IPEndPoint(IPAddress.Parse(from), 0)) { NoDelay = true };
        socket.Connect(IPAddress.Loopback, port);
    }

    public PartOrder WordOrder { get; init; }

    public NetworkStream Stream => socket.GetStream();

    public async Task<ModbusReply> AskAsync(byte[] request, byte unit = 1)
    {
        using CancellationTokenSource patience = Patience.Start();
        await Stream.WriteAsync(new TcpFrame(7, unit, request).ToBytes(), patience.Token);
        TcpFrame reply = await TcpFrame.ReadAsync(Stream, patience.Token);
        Assert.Equal((7, unit), (reply.Transaction, reply.Unit));
        return ModbusReply.To(request, reply.Pdu);
    }

    public Task<ModbusReply> ReadAsync(int start, int count, byte unit = 1, ModbusTable table = ModbusTable.Holding) =>
        AskAsync(new ReadRequest(unit, table, (ushort)start, count).ToPdu(), unit);

    public async Task<double> ReadAsync(string name)
    {
        RegisterFormat format = new(map[name].Type, WordOrder);
        return format.Decode((await ReadAsync(map[name].Address, format.Words, map[name].UnitId)).Cells);
    }

    /// <summary>Writes all command registers in one request.</summary>
    /// <param name="owner">The start of their names, such as <c>T7/</c>.</param>
    public async Task WriteAsync(
        string owner,
        ushort trigger,
        ScadaAction action,
        int minutes = 0,
        double setPoint = 0,
        int alarm = 0
    )
    {
        MapRow first = map[$"{owner}command.action"];
        ushort[] value = new RegisterFormat(RegisterType.Float32, WordOrder).Encode(setPoint);
        ushort[] cells = [(ushort)action, (ushort)minutes, .. value, (ushort)alarm, trigger];
        Assert.Null((await AskAsync(Pdu.WriteMany(ModbusTable.Holding, first.Address, cells), first.UnitId)).Trouble);
    }

    /// <summary>Gives a command as the manual says, and returns the verdict that shows at once.</summary>
    public async Task<ScadaVerdict> CommandAsync(
        string owner,
        ScadaAction action,
        int minutes = 0,
        double setPoint = 0,
        int alarm = 0
    )
    {
        await WriteAsync(owner, trigger: 0, action, minutes, setPoint, alarm);
        await WriteAsync(owner, trigger: 1, action, minutes, setPoint, alarm);
        return await VerdictAsync(owner);
    }

    public async Task<ScadaVerdict> VerdictAsync(string owner) =>
        (ScadaVerdict)await ReadAsync($"{owner}command.verdict");

    /// <summary>Returns once the server has closed the connection without a word.</summary>
    public async Task ClosedAsync()
    {
        using CancellationTokenSource patience = Patience.Start();
        try
        {
            Assert.Equal(0, await Stream.ReadAsync(new byte[1], patience.Token));
        }
        catch (IOException)
        {
            // A reset closes it too.
        }
    }

    public void Dispose() => socket.Dispose();
}
