using TankEdge.Control.Decisions;
using TankEdge.Control.State;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Commands;

/// <summary>Judges the coordinator's plans, and follows the newest valid one until its lease ends.</summary>
/// <param name="isForOxygen">True if it holds the plans for the oxygen set point, and false for the outlet's.</param>
internal sealed class PlanHolder(ReportLog reports, double leaseMaxS, bool isForOxygen = false)
{
    // Cycles do not fall on exact seconds, and must not make a step or a lease last one cycle longer.
    private const double JitterS = 1e-3;

    private long epoch;
    private long number;
    private long answersReport;
    private double startS;
    private double endS = double.NegativeInfinity;
    private double stepS = 1;
    private SetPointKind kind;
    private double[] setPoints = [0];
    private string explanation = "";
    private bool isForOutlet;

    public CommandEcho? Echo { get; private set; }

    /// <summary>Of the latest plan that was accepted.</summary>
    public IReadOnlyList<double> SetPoints => setPoints;

    public bool IsHeld(double uptimeS) => uptimeS < endS - JitterS;

    /// <summary>False for a plan that is no news, and so gets no answer.</summary>
    public bool Receive(Plan plan, double uptimeS)
    {
        if (plan.CoordinatorEpoch == epoch && plan.Number <= number)
            return false;
        double? madeAtS = reports.AnsweredAtS(plan);
        double leaseEndS = (madeAtS ?? double.NegativeInfinity) + Math.Min(plan.LeaseS, leaseMaxS);
        string? refusal =
            madeAtS is null ? "It answers no recent report of this boot."
            : !IsWellFormed(plan)
                ? $"Its set points or times are not valid for {(isForOxygen ? "aeration" : "a tank")}."
            : leaseEndS - JitterS <= uptimeS ? "Its lease had ended when it arrived."
            : plan.CoordinatorEpoch < epoch && (IsHeld(uptimeS) || plan.AnswersReport <= answersReport)
                ? "A newer coordinator is in control."
            : null;
        Echo = new CommandEcho(
            plan.CoordinatorEpoch,
            plan.Number,
            refusal is null ? Verdict.Accepted : Verdict.Refused,
            refusal ?? ""
        );
        if (refusal is not null)
            return true;
        epoch = plan.CoordinatorEpoch;
        number = plan.Number;
        answersReport = plan.AnswersReport;
        startS = madeAtS ?? 0;
        endS = leaseEndS;
        stepS = plan.StepS;
        kind = plan.Kind;
        setPoints = [.. plan.SetPoints];
        explanation = plan.Explanation;
        isForOutlet = plan.OutletId is not null;
        return true;
    }

    public SetPoint SetPointAt(double uptimeS)
    {
        int step = (int)Math.Clamp((uptimeS - startS + JitterS) / stepS, 0, setPoints.Length - 1);
        return new SetPoint(kind, setPoints[step], new Reason(ReasonCode.FollowingPlan, 0, explanation))
        {
            IsForOutlet = isForOutlet,
        };
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("epoch", ref epoch);
        archive.Keep("number", ref number);
        archive.Keep("answersReport", ref answersReport);
        archive.Keep("startS", ref startS);
        archive.Keep("endS", ref endS);
        archive.Keep("stepS", ref stepS);
        archive.KeepChoice("kind", ref kind);
        archive.Keep("setPoints", ref setPoints);
        archive.Keep("explanation", ref explanation);
        archive.KeepIfSet("isForOutlet", ref isForOutlet);
    }

    private bool IsWellFormed(Plan plan) =>
        plan
            is { LeaseS: > 0, StepS: >= 1 and < double.PositiveInfinity, SetPoints.Count: > 0 and <= Plan.SetPointsMax }
        && plan.SetPoints.All(value =>
            isForOxygen ? value is >= 0 and < double.PositiveInfinity : new SetPoint(plan.Kind, value, default).IsValid
        );
}
