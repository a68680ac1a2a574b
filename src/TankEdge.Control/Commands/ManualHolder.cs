using TankEdge.Control.Decisions;
using TankEdge.Control.State;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Commands;

/// <summary>Holds an operator's set point until its time runs out.</summary>
internal sealed class ManualHolder(double durationMaxS)
{
    private double remainingS;
    private SetPointKind kind = SetPointKind.Opening;
    private double value;
    private string operatorName = "";

    public bool IsHeld => remainingS > 0;

    public Wish Wish =>
        new(kind, value, new Reason(ReasonCode.OperatorManual, remainingS, operatorName))
        {
            OverridesStartLevels = true,
        };

    public void Advance(double stepS) => remainingS = Math.Max(remainingS - stepS, 0);

    public (Verdict Verdict, string Why) Take(ManualCommand command)
    {
        if (!(command.DurationS >= 0) || !new Wish(command.Kind, command.Value, default).IsValid)
            return (Verdict.Refused, "Its set point or duration is not valid for a tank.");
        (remainingS, kind, value) = (Math.Min(command.DurationS, durationMaxS), command.Kind, command.Value);
        operatorName = command.Operator;
        return command.DurationS > durationMaxS
            ? (
                Verdict.Limited,
                FormattableString.Invariant($"Manual control lasts at most {durationMaxS / 3600:0.#} h.")
            )
            : (Verdict.Accepted, "");
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("remainingS", ref remainingS);
        archive.KeepChoice("kind", ref kind);
        archive.Keep("value", ref value);
        archive.Keep("operator", ref operatorName);
    }
}
