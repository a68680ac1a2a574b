using TankEdge.Control.State;
using TankEdge.Core.Time;

namespace TankEdge.Control.Rules;

/// <summary>Time in TankEdge's own meaning: in hours, and in steps from one evaluation to the next.</summary>
internal sealed class CycleClock(double ruleStepS) : RuleClock
{
    private double evaluatedAtS = double.NaN;

    public override double HoursRun => ElapsedS / 3600;

    public override bool TryStart(double aheadS)
    {
        StepS = double.IsNaN(evaluatedAtS) ? ruleStepS : ElapsedS - evaluatedAtS;
        if (StepS < ruleStepS - 1e-3)
            return false;
        evaluatedAtS = ElapsedS;
        return true;
    }

    public override double Read(Quantity quantity) =>
        quantity == Quantity.Time ? HoursRun
        : Moment.IsSet(Utc) ? CalendarOf(Utc, quantity)
        : double.NaN;

    public override bool IsAt(Quantity quantity, double time, double limit)
    {
        double slack = Math.Max(StepS / 3600 / 2, RuleEvaluator.Rounding);
        return time - limit >= -slack && time - limit < slack;
    }

    public override void Keep(StateArchive archive)
    {
        base.Keep(archive);
        archive.Keep("evaluatedAtS", ref evaluatedAtS);
    }

    protected override double Since(double switchedAtS) => (ElapsedS - switchedAtS) / 3600;
}
