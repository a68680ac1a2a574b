using TankEdge.Control.State;

namespace TankEdge.Control.Rules;

/// <summary>An action tied to its link, with a PID's memory.</summary>
internal sealed class BoundAction(RuleLink link, RuleAction action, RuleClock clock)
{
    // SWMM's threshold for a change of error, and of setting, that counts.
    private const double Tiny = 1e-4;

    private double previousError;
    private double errorBeforeThat;

    public RuleLink Link => link;

    public bool IsPid => action.Setting is PidSetting;

    /// <summary>The setting that the action asks for, or NaN if it cannot tell.</summary>
    /// <param name="value">The left side of the latest premise that was evaluated.</param>
    /// <param name="setPoint">Its right side.</param>
    public double Offer(double value, double setPoint) =>
        action.Setting switch
        {
            FixedSetting plain => plain.Value,
            ModelSetting table => table.At(value),
            TableSetting { Over: null } curve => Lookup(curve.Points, value),
            TableSetting { Over.Quantity: Quantity.Time } series => Lookup(series.Points, clock.HoursRun),
            TableSetting series => Lookup(series.Points, (double)clock.Utc.Ticks / TimeSpan.TicksPerHour),
            _ => Pid((PidSetting)action.Setting, value, setPoint),
        };

    public void Keep(StateArchive archive)
    {
        if (!IsPid)
            return;
        archive.Keep("previousError", ref previousError);
        archive.Keep("errorBeforeThat", ref errorBeforeThat);
    }

    private static double Lookup((double X, double Y)[] points, double x)
    {
        int next = 0;
        while (next < points.Length && points[next].X <= x)
            next++;
        if (!double.IsFinite(x) || next == 0 || next == points.Length)
            return double.IsFinite(x) ? points[Math.Max(next - 1, 0)].Y : double.NaN;
        (double x0, double y0) = points[next - 1];
        (double x1, double y1) = points[next];
        return y0 + ((y1 - y0) * (x - x0) / (x1 - x0));
    }

    // SWMM's incremental form, with its quirks, so that gains tuned in a model carry over. Where one evaluation stands
    // for several of SWMM's, the error is taken to have moved evenly through them.
    private double Pid(PidSetting pid, double value, double setPoint)
    {
        if (clock.StepS <= 0 || clock.Steps == 0)
            return link.Target;
        if (!double.IsFinite(value + setPoint))
            return double.NaN;
        double error = setPoint == value ? 0 : (setPoint - value) / (setPoint != 0 ? setPoint : value);
        double setting = link.Target;
        for (int left = clock.Steps; left > 0; left--)
        {
            setting += Change(pid, left == 1 ? error : double.Lerp(previousError, error, 1.0 / left), clock.StepS / 60);
            setting = Math.Clamp(setting, 0, action.IsPump ? link.SettingMax : 1);
        }

        return setting;
    }

    private double Change(PidSetting pid, double error, double stepMinutes)
    {
        if (Math.Abs(error - previousError) < Tiny)
            previousError = errorBeforeThat = 0;
        double integral = pid.IntegralMinutes == 0 ? 0 : error * stepMinutes / pid.IntegralMinutes;
        double derivative = pid.DerivativeMinutes * (error - (2 * previousError) + errorBeforeThat) / stepMinutes;
        double change = pid.Gain * (error - previousError + integral + derivative);
        errorBeforeThat = previousError;
        previousError = error;
        return Math.Abs(change) < Tiny ? 0 : change;
    }
}
