using TankEdge.Control.State;

namespace TankEdge.Control.Rules;

/// <summary>An action tied to its link, with a PID's memory.</summary>
internal sealed class BoundAction(RuleLink link, Setting setting)
{
    // SWMM's threshold for a change of error, and of setting, that counts.
    private const double Tiny = 1e-4;

    private double previousError;
    private double errorBeforeThat;

    public RuleLink Link => link;

    /// <summary>The setting that the action asks for, or NaN if it cannot tell.</summary>
    /// <param name="value">The left side of the latest premise that was evaluated.</param>
    /// <param name="setPoint">Its right side.</param>
    public double Offer(double value, double setPoint, double stepS, RuleBinder clock) =>
        setting switch
        {
            FixedSetting plain => plain.Value,
            TableSetting { Over: null } curve => Lookup(curve.Points, value),
            TableSetting { Over.Quantity: Quantity.Time } series => Lookup(series.Points, clock.ElapsedS / 3600),
            TableSetting series => Lookup(series.Points, (double)clock.Utc.Ticks / TimeSpan.TicksPerHour),
            _ => Pid((PidSetting)setting, value, setPoint, stepS / 60),
        };

    public void Keep(StateArchive archive)
    {
        if (setting is not PidSetting)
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

    // SWMM's incremental form, with its quirks, so that gains tuned in a model carry over.
    private double Pid(PidSetting pid, double value, double setPoint, double stepMinutes)
    {
        if (!double.IsFinite(value + setPoint) || stepMinutes <= 0)
            return stepMinutes <= 0 ? link.Target : double.NaN;
        double error = setPoint == value ? 0 : (setPoint - value) / (setPoint != 0 ? setPoint : value);
        if (Math.Abs(error - previousError) < Tiny)
            previousError = errorBeforeThat = 0;
        double integral = pid.IntegralMinutes == 0 ? 0 : error * stepMinutes / pid.IntegralMinutes;
        double derivative = pid.DerivativeMinutes * (error - (2 * previousError) + errorBeforeThat) / stepMinutes;
        double change = pid.Gain * (error - previousError + integral + derivative);
        errorBeforeThat = previousError;
        previousError = error;
        return link.Target + (Math.Abs(change) < Tiny ? 0 : change);
    }
}
