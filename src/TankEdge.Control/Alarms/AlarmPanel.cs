using System.Numerics;
using TankEdge.Control.State;
using TankEdge.Core;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Alarms;

/// <summary>A set of alarm kinds.</summary>
public readonly record struct AlarmSet(ulong Bits)
{
    public bool Has(AlarmKind kind) => (Bits & (1UL << (int)kind)) != 0;

    public AlarmSet With(AlarmKind kind, bool isIn = true) => new(Bits | ((isIn ? 1UL : 0) << (int)kind));
}

/// <summary>All of a site's alarms. A cycle touches only those with news or a running timer.</summary>
/// <param name="changed">Told of each change of state.</param>
internal sealed class AlarmPanel(AlarmSettings settings, Action<AlarmStatus> changed)
{
    private static readonly AlarmKind[] Kinds = Enum.GetValues<AlarmKind>();

    private readonly Alarm[] alarms =
    [
        .. Kinds.Select(kind => new Alarm(settings.Delays.GetValueOrDefault(kind, AlarmSettings.DefaultDelays(kind)))),
    ];
    private ulong abnormal;
    private ulong suppressed;
    private ulong timing;

    /// <summary>The alarms that are not normal.</summary>
    public IReadOnlyList<AlarmStatus> Standing { get; private set; } = [];

    /// <summary>The conditions that have outlasted their delays.</summary>
    public AlarmSet Abnormal => new(abnormal);

    public void Update(AlarmSet conditions, AlarmSet toSuppress, double stepS)
    {
        ulong due = (conditions.Bits ^ abnormal) | (toSuppress.Bits ^ suppressed) | timing;
        for (suppressed = toSuppress.Bits; due != 0; due &= due - 1)
        {
            var kind = (AlarmKind)BitOperations.TrailingZeroCount(due);
            AlarmState before = alarms[(int)kind].State;
            alarms[(int)kind].Update(conditions.Has(kind), toSuppress.Has(kind), stepS);
            Note(kind, before);
        }
    }

    public (Verdict Verdict, string Why) Take(AlarmCommand command)
    {
        Alarm? alarm = alarms.ElementAtOrDefault((int)command.Alarm);
        AlarmState before = alarm?.State ?? AlarmState.Normal;
        if (alarm?.Take(command.Action, Math.Min(command.DurationS, settings.ShelveMaxS)) != true)
            return (Verdict.Refused, $"That does not apply to an alarm that is {Names.Of(before)}.");
        Note(command.Alarm, before);
        timing |= 1UL << (int)command.Alarm;
        return command.Action == AlarmAction.Shelve && command.DurationS > settings.ShelveMaxS
            ? (
                Verdict.Limited,
                FormattableString.Invariant($"Shelving lasts at most {settings.ShelveMaxS / 3600:0.#} h.")
            )
            : (Verdict.Accepted, "");
    }

    public void Keep(StateArchive archive)
    {
        foreach (AlarmKind kind in Kinds)
            alarms[(int)kind].Keep(archive.Part(Names.Of(kind)));
        if (!archive.IsLoading)
            return;
        timing = (1UL << Kinds.Length) - 1;
        abnormal = Kinds.Aggregate(default(AlarmSet), (set, kind) => set.With(kind, alarms[(int)kind].IsAbnormal)).Bits;
        ListStanding();
    }

    private void Note(AlarmKind kind, AlarmState before)
    {
        (Alarm alarm, ulong bit) = (alarms[(int)kind], 1UL << (int)kind);
        abnormal = alarm.IsAbnormal ? abnormal | bit : abnormal & ~bit;
        timing = alarm.IsTiming ? timing | bit : timing & ~bit;
        if (alarm.State == before)
            return;
        ListStanding();
        changed(new AlarmStatus(kind, alarm.State));
    }

    private void ListStanding() =>
        Standing = [
            .. Kinds
                .Select(kind => new AlarmStatus(kind, alarms[(int)kind].State))
                .Where(status => status.State != AlarmState.Normal),
        ];
}
