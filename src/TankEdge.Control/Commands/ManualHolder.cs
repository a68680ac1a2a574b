using TankEdge.Control.Decisions;
using TankEdge.Control.State;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Commands;

/// <summary>Holds an operator's set point for one outlet until its time runs out.</summary>
internal sealed class ManualHolder(double durationMaxS)
{
    private double remainingS;
    private SetPointKind kind = SetPointKind.Opening;
    private double value;
    private bool isForOutlet;
    private string operatorName = "";

    public bool IsHeld => remainingS > 0;

    /// <summary>The answer to the latest command.</summary>
    public CommandEcho? Echo { get; private set; }

    public SetPoint SetPoint =>
        new(kind, value, new Reason(ReasonCode.OperatorManual, remainingS, operatorName))
        {
            OverridesStartLevels = true,
            IsForOutlet = isForOutlet,
        };

    public void Advance(double stepS) => remainingS = Math.Max(remainingS - stepS, 0);

    public (Verdict Verdict, string Why) Take(ManualCommand command)
    {
        (Verdict verdict, string why) = Judge(command);
        Echo = new CommandEcho(command.CoordinatorEpoch, command.Number, verdict, why);
        if (verdict == Verdict.Refused)
            return (verdict, why);

        remainingS = Math.Min(command.DurationS, durationMaxS);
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
