using System.Net;
using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Hosting.Scada;

/// <summary>
/// Keeps each client's command registers, and passes on the commands that are meant. What it turns down leaves no
/// record, so that no master can fill a journal. Thread-safe.
/// </summary>
internal sealed class CommandBoard(IScadaDesk desk, TimeProvider clock)
{
    /// <summary>How many commands a tank or an outlet takes from one client in quick succession.</summary>
    public const int BurstMax = 20;

    // Enough for two masters that each write to a thousand tanks with eight outlets.
    private const int SendersMax = 20_000;

    /// <summary>After a burst, it takes one command in this time.</summary>
    public static readonly TimeSpan CommandEvery = TimeSpan.FromSeconds(30);

    /// <summary>
    /// How long a client must leave the trigger alone before it can give the same manual command again.
    /// </summary>
    public static readonly TimeSpan RepeatPause = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly Dictionary<(IPAddress Client, CommandPlace Place), Sender> senders = [];
    private readonly long startedAt = clock.GetTimestamp();

    private TimeSpan Now => clock.GetElapsedTime(startedAt);

    /// <summary>Adds the client's own command registers to what it reads.</summary>
    public void Read(IPAddress address, ScadaClient client, MapBlock block, RegisterWindow window)
    {
        lock (gate)
        {
            foreach (CommandPlace place in block.Commands)
            {
                CommandRegisters? written = senders.GetValueOrDefault((address, place))?.Registers;
                window.Put(place.Start, (written ?? new CommandRegisters(client.WordOrder)).Read());
            }
        }
    }

    /// <summary>False, with nothing changed, unless the registers are all writable and of one tank or outlet.</summary>
    public bool TryWrite(IPAddress address, ScadaClient client, MapBlock block, ClientRequest request, CycleView cycle)
    {
        bool Holds(CommandPlace place) =>
            request.Start >= place.Start
            && request.Start + request.Count <= place.Start + CommandRegisters.WritableLength;
        if (block.Commands.FirstOrDefault(Holds) is not { } target)
            return false;
        lock (gate)
        {
            Sender sender = SenderAt(address, client, target);
            if (sender.Registers.Write(request.Start - target.Start, request.Written) is { } command)
                sender.Registers.VerdictOf = Give(sender, command, target, block, cycle.Of(target.TankId).Report);
        }

        return true;
    }

    /// <summary>Forgets the registers that a changed file has taken away or given another meaning.</summary>
    public void KeepOnly(RegisterMap? map)
    {
        lock (gate)
        {
            foreach (((IPAddress address, CommandPlace place), Sender sender) in senders)
            {
                bool stays =
                    map?.Settings.ClientAt(address) is { MayWrite: true } client
                    && client.WordOrder == sender.Registers.WordOrder
                    && map.BlockAt(place.Unit, place.Start)?.Commands.Contains(place) == true;
                if (!stays)
                    senders.Remove((address, place));
            }
        }
    }

    // Of several acknowledgements, the one that has come least far counts.
    private static ScadaVerdict Worst(Task<Func<ScadaVerdict>>[] orders) =>
        orders
            .Select(order =>
                order.IsCompletedSuccessfully ? order.Result()
                : order.IsCompleted ? ScadaVerdict.Unanswered
                : ScadaVerdict.Waiting
            )
            .DefaultIfEmpty(ScadaVerdict.Accepted)
            .MaxBy(verdict => (verdict == ScadaVerdict.Waiting, verdict));

    private Sender SenderAt(IPAddress address, ScadaClient client, CommandPlace place)
    {
        if (!senders.TryGetValue((address, place), out Sender? sender))
        {
            if (senders.Count == SendersMax)
                senders.Remove(senders.MinBy(entry => entry.Value.WrittenAt).Key);
            senders[(address, place)] = sender = new Sender(address, new CommandRegisters(client.WordOrder));
        }

        sender.WrittenAt = Now;
        return sender;
    }

    private Func<ScadaVerdict> Give(
        Sender sender,
        ScadaCommand command,
        CommandPlace place,
        MapBlock block,
        TankReport? report
    )
    {
        if (IsRepeat(sender, command))
            return () => ScadaVerdict.Repeated;
        if (report is null)
            return () => ScadaVerdict.OutOfReach;
        if (command.ForEdge(sender.User, place, block, report) is not { } forEdge)
            return () => ScadaVerdict.Invalid;
        if (forEdge.Length == 0)
            return () => ScadaVerdict.Accepted;

        // Handing back is never held up. It cannot come twice in a row within the pause.
        if (command.Action != ScadaAction.Automatic)
        {
            TimeSpan owed = sender.RestedAt > Now ? sender.RestedAt - Now : TimeSpan.Zero;
            if (owed > CommandEvery * (BurstMax - 1))
                return () => ScadaVerdict.Busy;
            sender.RestedAt = Now + owed + CommandEvery;
        }

        Task<Func<ScadaVerdict>>[] orders = [.. forEdge.Select(one => desk.GiveAsync(place.TankId, one))];
        sender.Given = command;
        sender.AskedAt = Now;
        return sender.VerdictOnGiven = () => Worst(orders);
    }

    // A master that toggles the trigger in every scan never leaves the pause, so its command expires like any other.
    private bool IsRepeat(Sender sender, ScadaCommand command)
    {
        if (command != sender.Given)
            return false;
        TimeSpan pause = Now - sender.AskedAt;
        sender.AskedAt = Now;
        ScadaVerdict verdict = sender.VerdictOnGiven();
        return command.Action is ScadaAction.Acknowledge or ScadaAction.AcknowledgeAll
            ? verdict == ScadaVerdict.Waiting
            : pause < RepeatPause && verdict is not (ScadaVerdict.OutOfReach or ScadaVerdict.Busy);
    }

    /// <summary>One client, as it writes to one tank or outlet.</summary>
    private sealed class Sender(IPAddress address, CommandRegisters registers)
    {
        /// <summary>In the audit trail.</summary>
        public string User => $"modbus:{address}";

        public CommandRegisters Registers => registers;

        public TimeSpan WrittenAt { get; set; }

        /// <summary>The latest command that was passed on.</summary>
        public ScadaCommand? Given { get; set; }

        public Func<ScadaVerdict> VerdictOnGiven { get; set; } = () => ScadaVerdict.None;

        /// <summary>When that command was last asked for.</summary>
        public TimeSpan AskedAt { get; set; }

        /// <summary>From when on it may send a whole burst again.</summary>
        public TimeSpan RestedAt { get; set; }
    }
}
