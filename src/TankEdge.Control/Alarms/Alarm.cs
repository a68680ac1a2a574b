using TankEdge.Control.State;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Alarms;

/// <summary>One alarm's way through the states of ISA-18.2.</summary>
internal sealed class Alarm(AlarmKind kind, string? subject, AlarmDelays delays)
{
    private AlarmState state;
    private bool isAbnormal;
    private double differingS = -1;
    private double shelvedLeftS;

    public AlarmStatus Status => new(kind, state) { Subject = subject };

    /// <summary>The condition as the controller has last found it.</summary>
    public bool IsPresent { get; set; }

    /// <summary>The condition as the host has last found it.</summary>
    public bool IsFoundByHost { get; set; }

    public bool IsSuppressed { get; set; }

    /// <summary>
    /// True while the condition has a cause that needs no action. If it arises then, it is suppressed by design. An
    /// alarm that was raised before stays raised.
    /// </summary>
    public bool IsExplained { get; set; }

    /// <summary>The condition after its delays, whether or not anyone is being told.</summary>
    public bool IsAbnormal => isAbnormal;

    /// <summary>True while a timer runs, so that the alarm needs updates even without news.</summary>
    public bool IsTiming => differingS >= 0 || state == AlarmState.Shelved;

    private AlarmState Raised => IsExplained ? AlarmState.SuppressedByDesign : AlarmState.Unacknowledged;

    public void Update(double stepS)
    {
        bool condition = IsPresent || IsFoundByHost;
        differingS =
            condition == isAbnormal ? -1
            : differingS < 0 ? 0
            : differingS + stepS;
        if (differingS >= (condition ? delays.OnS : delays.OffS))
        {
            isAbnormal = condition;
            differingS = -1;
        }
        shelvedLeftS = Math.Max(shelvedLeftS - stepS, 0);
        state = (state, isAbnormal) switch
        {
            (AlarmState.OutOfService, _) => state,
            (AlarmState.Shelved, _) when shelvedLeftS > 0 => state,
            _ when IsSuppressed => AlarmState.SuppressedByDesign,
            (AlarmState.Acknowledged or AlarmState.Unacknowledged, true) => state,
            (AlarmState.ReturnedUnacknowledged, true) => AlarmState.Unacknowledged,
            (_, true) => Raised,
            (AlarmState.Unacknowledged or AlarmState.ReturnedUnacknowledged, false) =>
                AlarmState.ReturnedUnacknowledged,
            _ => AlarmState.Normal,
        };
    }

    /// <summary>False if the action has no meaning in the present state.</summary>
    public bool Take(AlarmAction action, double shelveS)
    {
        AlarmState? next = (action, state) switch
        {
            (AlarmAction.Acknowledge, AlarmState.Unacknowledged) => AlarmState.Acknowledged,
            (AlarmAction.Acknowledge, AlarmState.ReturnedUnacknowledged) => AlarmState.Normal,
            (AlarmAction.Shelve, not AlarmState.OutOfService) when shelveS > 0 => AlarmState.Shelved,
            (AlarmAction.RemoveFromService, _) => AlarmState.OutOfService,
            (AlarmAction.Unshelve, AlarmState.Shelved) or (AlarmAction.ReturnToService, AlarmState.OutOfService) =>
                isAbnormal ? Raised : AlarmState.Normal,
            _ => null,
        };
        state = next ?? state;
        shelvedLeftS = next == AlarmState.Shelved ? shelveS : shelvedLeftS;
        return next is not null;
    }

    public void Keep(StateArchive archive)
    {
        archive.KeepChoice("state", ref state);
        archive.Keep("isAbnormal", ref isAbnormal);
        archive.Keep("differingS", ref differingS);
        archive.Keep("shelvedLeftS", ref shelvedLeftS);
    }
}
