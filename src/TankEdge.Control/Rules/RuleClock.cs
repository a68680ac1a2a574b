using TankEdge.Control.State;

namespace TankEdge.Control.Rules;

/// <summary>Says when rules are evaluated, and what time they then read.</summary>
internal abstract class RuleClock
{
    /// <summary>Since the rules started, by a clock that never jumps. The owner sets it.</summary>
    public double ElapsedS;

    /// <summary>The owner sets it.</summary>
    public DateTime Utc { get; set; }

    /// <summary>The <see cref="ElapsedS"/> that the evaluation stands for.</summary>
    public virtual double NowS => ElapsedS;

    /// <summary>What a time series without dates is read at.</summary>
    public abstract double HoursRun { get; }

    /// <summary>The length of a PID's step.</summary>
    public double StepS { get; protected set; }

    /// <summary>How many steps a PID takes in this evaluation.</summary>
    public int Steps { get; protected set; } = 1;

    /// <summary>Starts an evaluation if one is due.</summary>
    /// <param name="aheadS">How far a moment may lie ahead and yet belong to this evaluation.</param>
    public abstract bool TryStart(double aheadS);

    /// <summary>An attribute of SIMULATION; NaN while the clock is not set.</summary>
    public abstract double Read(Quantity quantity);

    /// <summary>True if a time is at a limit, as near as the evaluations come to it.</summary>
    public abstract bool IsAt(Quantity quantity, double time, double limit);

    /// <summary>TIMEOPEN, which a shut link lacks, or TIMECLOSED, which an open one lacks.</summary>
    public double Timer(Quantity quantity, RuleLink link) =>
        link.Setting > 0 == (quantity == Quantity.TimeOpen) ? Since(link.SwitchedAtS) : RuleEvaluator.Missing;

    public virtual void Keep(StateArchive archive) => archive.Keep("elapsedS", ref ElapsedS);

    protected static double CalendarOf(DateTime utc, Quantity quantity) =>
        quantity switch
        {
            Quantity.Date => DateOnly.FromDateTime(utc).DayNumber,
            Quantity.ClockTime => utc.TimeOfDay.TotalHours,
            Quantity.Day => (int)utc.DayOfWeek + 1,
            Quantity.Month => utc.Month,
            _ => utc.DayOfYear,
        };

    protected abstract double Since(double switchedAtS);
}
