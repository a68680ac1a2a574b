using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Status;

namespace TankEdge.Hosting.Scada;

/// <summary>One cycle's state, from which a whole request is answered.</summary>
/// <param name="IsRunning">False before the first cycle, and while the cycle stands still.</param>
internal sealed record CycleView(ServiceStatus Status, int Life, bool IsRunning)
{
    /// <summary>The tank whose registers are being read.</summary>
    public TankView? Tank { get; private init; }

    /// <summary>Null unless it stands for the present.</summary>
    public TankReport? Report => Tank?.FreshReport(IsRunning);

    public Quality Quality =>
        Report is not null ? Quality.Good
        : Tank?.Report is null ? Quality.Missing
        : Quality.Stale;

    public CycleView Of(string tankId) => this with { Tank = Status.Tanks.FirstOrDefault(tank => tank.Id == tankId) };
}

/// <summary>The alarm that a register stands for.</summary>
/// <param name="Subject">Null covers every outlet, so that a register keeps its meaning when a second is built.</param>
internal sealed record MappedAlarm(AlarmKind Kind, string? Subject)
{
    public bool Covers(AlarmStatus alarm) => alarm.Kind == Kind && (Subject is null || alarm.Subject == Subject);
}

/// <summary>One row of the map: what is printed about it, and how it is read.</summary>
/// <param name="Offset">From the start of its block.</param>
/// <param name="Read">Gives null for what is unknown.</param>
internal sealed record MapEntry(int Offset, string Name, string Meaning, Func<CycleView, double?> Read)
{
    /// <summary>In every register that is unknown or unused. Two of them are a NaN, in either word order.</summary>
    public const ushort Unknown = 0xFFFF;

    public RegisterType Type { get; init; } = RegisterType.Uint16;

    public string Unit { get; init; } = "";

    public bool IsWritable { get; init; }

    /// <summary>The alarm whose state it shows.</summary>
    public MappedAlarm? Alarm { get; init; }
}
