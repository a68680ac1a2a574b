namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// The connections to one line. Devices on an RTU line take turns on one. Each on Modbus TCP begins with its own, so
/// that a silent one behind a gateway holds up no other, and moves to a neighbour's if the gateway will not serve it.
/// </summary>
internal sealed class ModbusBus(ModbusLine line) : IDisposable
{
    private readonly List<ModbusClient> clients = [];
    private readonly List<Member> members = [];

    public ReadLedger Ledger { get; } = new(line.Framing);

    /// <summary>Held from the reading of a register until it is written back with a bit changed.</summary>
    public SemaphoreSlim BitWriting { get; } = new(1);

    /// <summary>The client for one more device, owned by the bus. All join before the first request.</summary>
    public IModbusClient Join()
    {
        if (line.Framing == ModbusFraming.Tcp || clients.Count == 0)
            clients.Add(new ModbusClient(line, Ledger));
        members.Add(new Member(this, clients[^1]));
        return members[^1];
    }

    public void Dispose()
    {
        clients.ForEach(client => client.Dispose());
        BitWriting.Dispose();
    }

    private async Task<ModbusReply> AskAsync(
        Member member,
        ModbusUnit unit,
        Func<ModbusClient, ModbusUnit, Task<ModbusReply>> ask,
        CancellationToken stop
    )
    {
        ModbusClient own = member.Client;
        bool wasSilent = own.Connection.Units.IsSilent(unit.Id);
        ModbusReply reply = await ask(own, unit);

        // The repeats of a read help against a gateway that is behind only if no other request comes between them.
        if (own.IsBehind)
            members.ForEach(other => other.Client = own);

        // A gateway that is full refuses a further client, or closes its connection, or leaves it waiting.
        bool isSilent = reply.Failure == ModbusFailure.Silence;
        if (reply.IsFromPeer || (isSilent && !wasSilent) || NeighbourOf(own, unit, isSilent) is not { } neighbour)
            return reply;
        TimeSpan wait = isSilent ? neighbour.Connection.Units.BriefWaitFor(unit) : unit.Timeout;
        ModbusReply borrowed = await ask(neighbour, unit with { Timeout = wait });
        if (!borrowed.IsFromPeer)
            return !isSilent && borrowed.Failure == ModbusFailure.Silence ? borrowed : reply;
        member.Client = neighbour;
        await own.DisconnectAsync(stop);
        return borrowed;
    }

    private ModbusClient? NeighbourOf(ModbusClient own, ModbusUnit unit, bool mustBeAnswering)
    {
        ModbusClient[] others = [.. members.Select(member => member.Client).Where(client => client != own)];
        return Array.Find(others, client => client.Connection.Units.IsAnotherAnswering(unit.Id))
            ?? Array.Find(others, client => !mustBeAnswering && !client.Connection.IsDown);
    }

    private sealed class Member(ModbusBus bus, ModbusClient first) : IModbusClient
    {
        public ModbusClient Client { get; set; } = first;

        public Task<ModbusReply> ReadAsync(
            ModbusUnit unit,
            ModbusTable table,
            ushort start,
            int count,
            CancellationToken stop
        ) => bus.AskAsync(this, unit, (client, asked) => client.ReadAsync(asked, table, start, count, stop), stop);

        public Task<ModbusReply> WriteAsync(
            ModbusUnit unit,
            ModbusTable table,
            ushort start,
            ushort[] cells,
            CancellationToken stop
        ) => bus.AskAsync(this, unit, (client, asked) => client.WriteAsync(asked, table, start, cells, stop), stop);

        public void Dispose()
        {
            // The connections belong to the bus.
        }
    }
}
