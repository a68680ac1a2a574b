using TankEdge.Control.State;
using TankEdge.Core.Time;

namespace TankEdge.Control.Rules;

/// <summary>The options of a SWMM model that say when its rules run.</summary>
/// <param name="Start">What elapsed time counts from; null for the moment at which the rules start.</param>
/// <param name="RuleStepS">RULE_STEP, or 0 for every step.</param>
/// <param name="RoutingStepS">ROUTING_STEP, above 0.</param>
public sealed record RuleTiming(DateTime? Start, double RuleStepS, double RoutingStepS = RuleTiming.UsualRoutingStepS)
{
    /// <summary>What SWMM takes if a model names none.</summary>
    public const double UsualRoutingStepS = 20;

    /// <summary>
    /// The end of the model's own run. Rules that start after it, or more than a day before <see cref="Start"/>, run
    /// in another period, and count from their own start.
    /// </summary>
    public DateTime? End { get; init; }
}

/// <summary>
/// Time as SWMM's rules see it: in days, and in ticks of the model's RULE_STEP or else of its ROUTING_STEP. The owner's
/// steps may be longer or shorter than those, and irregular. Each moment belongs to exactly one evaluation, and a PID
/// takes one step for each tick that has passed.
/// </summary>
/// <param name="isAlwaysSet">True in a model, whose dates may lie before any that a real clock shows.</param>
internal sealed class SwmmClock(RuleTiming timing, bool isAlwaysSet) : RuleClock
{
    public const double DayS = 86_400;

    /// <summary>The day that SWMM counts its dates from, 30 December 1899, in days since the year 1.</summary>
    public const int FirstDay = 693_593;

    // SWMM reads its clock a millisecond late, so "TIME > 0" holds from the start.
    private const double LateS = 0.001;

    // After a longer pause, or a jump of the clock, what was missed is not made up for. A clock that is put back
    // starts the evaluations anew.
    private const double GapMaxS = 3600;

    private readonly double tickS = timing.RuleStepS > 0 ? timing.RuleStepS : timing.RoutingStepS;

    // How far the evaluations have got, on the scale of the ticks.
    private double reachedS = double.NaN;
    private double shiftS;
    private double beforeS;
    private double afterS;

    public override double NowS => ElapsedS + shiftS;

    public override double HoursRun => Read(Quantity.Time) * 24;

    /// <summary>Since the model's start, or without one since a midnight.</summary>
    public double SinceStartS => (Utc - (timing.Start ?? DateTime.UnixEpoch)).TotalSeconds;

    public double UntilTickS => tickS - Wrapped(SinceStartS + LateS, tickS) + LateS;

    private bool IsSet => isAlwaysSet || Moment.IsSet(Utc);

    private bool CountsFromStart =>
        timing.Start is { } start
        && SinceStartS - ElapsedS is var begunS and >= -DayS
        && (timing.End is not { } end || begunS < (end - start).TotalSeconds);

    public static double Wrapped(double value, double period) => value - (Math.Floor(value / period) * period);

    public override bool TryStart(double aheadS)
    {
        double nowS = SinceStartS;
        double fromS = nowS - reachedS is > -1 and < GapMaxS ? reachedS : nowS - (timing.RoutingStepS / 2);
        bool isFirst = fromS != reachedS;
        reachedS = Math.Max(nowS + Math.Max(aheadS, LateS), fromS);
        double tick = Math.Floor(reachedS / tickS);
        Steps = isFirst ? 1 : (int)Math.Min(tick - Math.Floor(fromS / tickS), GapMaxS);
        StepS = Math.Min(timing.RoutingStepS, tickS);
        if (timing.RuleStepS > 0)
        {
            // SWMM looks half a routing step to either side of a tick, and misses the times between two ticks.
            shiftS = isFirst || Steps == 0 ? 0 : (tick * tickS) - nowS;
            afterS = StepS / 2;
            beforeS = afterS + ((Steps - 1) * tickS);
            return Steps > 0;
        }

        beforeS = nowS - fromS;
        afterS = reachedS - nowS;
        return true;
    }

    public override double Read(Quantity quantity)
    {
        if (quantity == Quantity.Time && timing.Start is null)
            return (NowS + LateS) / DayS;
        if (!IsSet)
            return double.NaN;
        DateTime utc = Utc.AddSeconds(shiftS + LateS);
        return quantity switch
        {
            Quantity.Time => ((CountsFromStart ? SinceStartS : ElapsedS) + shiftS + LateS) / DayS,
            Quantity.ClockTime => utc.TimeOfDay.TotalDays,
            Quantity.Date => CalendarOf(utc, quantity) - FirstDay,
            _ => CalendarOf(utc, quantity),
        };
    }

    public override bool IsAt(Quantity quantity, double time, double limit)
    {
        // A window that reaches across midnight takes in the first times of the next day, or the last of the former.
        double intoS = ((limit - time) * DayS) + LateS + beforeS;
        intoS = quantity == Quantity.ClockTime && limit is >= 0 and < 1 ? Wrapped(intoS, DayS) : intoS;
        return intoS > LateS / 2 && intoS <= beforeS + afterS + (LateS / 2);
    }

    /// <summary>Until a time gets to a limit; infinite if it is there or past it for good.</summary>
    public static double UntilS(Quantity quantity, double time, double limit)
    {
        double untilS = (limit - time) * DayS;
        return quantity == Quantity.ClockTime ? Wrapped(untilS, DayS) + LateS
            : untilS > 0 ? untilS + LateS
            : double.PositiveInfinity;
    }

    /// <summary>Reads the present again, rather than the latest tick.</summary>
    public void LeaveTick() => shiftS = 0;

    public override void Keep(StateArchive archive)
    {
        base.Keep(archive);
        archive.Keep("reachedS", ref reachedS);
    }

    // A link that has never switched, which NaN stands for, counts from the midnight before the model's start.
    protected override double Since(double switchedAtS) =>
        (
            double.IsNaN(switchedAtS)
                ? (CountsFromStart ? SinceStartS + timing.Start!.Value.TimeOfDay.TotalSeconds : ElapsedS)
                    + shiftS
                    + LateS
                : NowS + LateS - switchedAtS
        ) / DayS;
}
