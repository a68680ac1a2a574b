using TankEdge.Control.Decisions;
using TankEdge.Control.State;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;

namespace TankEdge.Control.Commands;

/// <summary>Holds an operator's set point for one outlet until its time runs out.</summary>
internal sealed class ManualHolder(double durationMaxS)
{
    private double remainingS;
    private SetPointKind kind = SetPointKind.Opening;
    private double value;
    private bool isForOutlet;
    private string operatorName = "";

    // For a command from before a restart, when it ends by the wall clock, in ticks. Otherwise 0.
    private long restoredEnd;

    public bool IsHeld => remainingS > 0;

    /// <summary>The answer to the latest command.</summary>
    public CommandEcho? Echo { get; private set; }

    public SetPoint SetPoint =>
        new(kind, value, new Reason(ReasonCode.OperatorManual, remainingS, operatorName))
        {
            OverridesStartLevels = true,
            IsForOutlet = isForOutlet,
        };

    /// <summary>A command from before a restart also ends by the wall clock, whenever that is set.</summary>
    public void Advance(double stepS, DateTime utc)
    {
        remainingS = Math.Max(remainingS - stepS, 0);
        if (restoredEnd > 0)
            remainingS = Math.Clamp((restoredEnd - utc.Ticks) / (double)TimeSpan.TicksPerSecond, 0, remainingS);
    }

    public void Restart(DateTime savedUtc)
    {
        if (IsHeld && restoredEnd == 0 && Moment.IsSet(savedUtc))
            restoredEnd = savedUtc.Ticks + (long)(remainingS * TimeSpan.TicksPerSecond);
    }

    public (Verdict Verdict, string Why) Take(ManualCommand command)
    {
        (Verdict verdict, string why) = Judge(command);
        Echo = new CommandEcho(command.CoordinatorEpoch, command.Number, verdict, why);
        if (verdict == Verdict.Refused)
            return (verdict, why);

        remainingS = Math.Min(command.DurationS, durationMaxS);
        restoredEnd = 0;
        kind = command.Kind;
        value = command.Value;
        isForOutlet = command.OutletId is not null;
        operatorName = command.Operator;
        return (verdict, why);
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("remainingS", ref remainingS);
        archive.KeepChoice("kind", ref kind);
        archive.Keep("value", ref value);
        archive.KeepIfSet("isForOutlet", ref isForOutlet);
        archive.Keep("operator", ref operatorName);
        if (restoredEnd > 0 || archive.IsLoading)
            archive.Keep("restoredEnd", ref restoredEnd);
    }

    private (Verdict Verdict, string Why) Judge(ManualCommand command)
    {
        if (!(command.DurationS >= 0) || !new SetPoint(command.Kind, command.Value, default).IsValid)
            return (Verdict.Refused, "Its set point or duration is not valid for a tank.");
        double hours = durationMaxS / 3600;
        return command.DurationS > durationMaxS
            ? (Verdict.Limited, FormattableString.Invariant($"Manual control lasts at most {hours:0.#} h."))
            : (Verdict.Accepted, "");
    }
}
