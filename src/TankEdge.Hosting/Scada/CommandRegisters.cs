using TankEdge.FieldIo.Modbus;

namespace TankEdge.Hosting.Scada;

/// <summary>
/// One client's registers for commands to one tank or outlet. Many masters write all their registers in every scan, so
/// only a change of the trigger is a command.
/// </summary>
internal sealed class CommandRegisters(PartOrder wordOrder)
{
    public const int WritableLength = Trigger + 1;

    private const int Action = 0;
    private const int Duration = 1;
    private const int SetPoint = 2;
    private const int Alarm = 4;
    private const int Trigger = 5;
    private const int Verdict = 6;

    private readonly ushort[] cells = [.. Enumerable.Repeat(MapEntry.Unknown, WritableLength)];
    private bool isArmed;

    public PartOrder WordOrder => wordOrder;

    /// <summary>Tells the verdict on the latest command.</summary>
    public Func<ScadaVerdict> VerdictOf { get; set; } = () => ScadaVerdict.None;

    /// <summary>
    /// The rows for the printed map. What they hold is each client's own, so they cannot be read here.
    /// </summary>
    public static IEnumerable<MapEntry> Entries(int offset, string? outletId)
    {
        string prefix = outletId is null ? "command." : $"outlets.{outletId}.command.";
        MapEntry Entry(int step, string name, string meaning) =>
            new(offset + step, prefix + name, meaning, _ => null) { IsWritable = step < WritableLength };
        return
        [
            Entry(Action, "action", $"{MapEntries.Legend<ScadaAction>()}."),
            Entry(
                Duration,
                "durationMin",
                $"How long an opening or outflow holds: 1 to {ScadaCommand.DurationMaxMin}."
            ) with
            {
                Unit = "min",
            },
            Entry(SetPoint, "setPoint", "The opening from 0 to 1, or the outflow in L/s.") with
            {
                Type = RegisterType.Float32,
            },
            Entry(Alarm, "alarm", "The address, from 0, of the alarm to acknowledge."),
            Entry(Trigger, "trigger", "Write 0, and then 1 to give the command."),
            Entry(Verdict, "verdict", $"On this client's latest command: {MapEntries.Legend<ScadaVerdict>()}."),
        ];
    }

    /// <summary>What a client reads from the first register on.</summary>
    public ushort[] Read() => [.. cells, (ushort)VerdictOf()];

    /// <summary>Stores the words, and returns the command if they pull the trigger.</summary>
    public ScadaCommand? Write(int step, ReadOnlySpan<ushort> words)
    {
        ushort before = cells[Trigger];
        words.CopyTo(cells.AsSpan(step));
        if (step + words.Length <= Trigger)
            return null;

        // After a restart of this service, a master still writes the trigger of a command that ended long ago.
        if (!isArmed)
        {
            isArmed = true;
            if (cells[Trigger] != 0)
                VerdictOf = () => ScadaVerdict.NotArmed;
            return null;
        }

        if (cells[Trigger] == 0 || cells[Trigger] == before)
            return null;
        double setPoint = new RegisterFormat(RegisterType.Float32, wordOrder).Decode(cells.AsSpan(SetPoint));
        return (ScadaAction)cells[Action] switch
        {
            (ScadaAction.Opening or ScadaAction.Outflow) and var manual => new(manual, cells[Duration], setPoint, 0),
            ScadaAction.Acknowledge => new(ScadaAction.Acknowledge, 0, 0, cells[Alarm]),
            var other => new(other, 0, 0, 0),
        };
    }
}
