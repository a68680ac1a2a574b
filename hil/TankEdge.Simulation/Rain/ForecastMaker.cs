using TankEdge.Core;
using TankEdge.Core.Runoff;
using TankEdge.Process;

namespace TankEdge.Simulation.Rain;

/// <summary>Makes forecasts from a run's rain, and issues a new one every five minutes.</summary>
internal sealed class ForecastMaker(
    Weather weather,
    IReadOnlyList<string> gauges,
    ForecastKind kind,
    double reachS,
    long seed
)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(5);

    private readonly TimeSpan wrongBy = (weather.To - weather.From) * new RandomSource(seed, "wrong").Between(0.3, 0.7);
    private readonly double[] totalsMm = new double[gauges.Count];
    private readonly double[] earlierMm = new double[gauges.Count];
    private RainForecast? latest;

    /// <summary>The latest that was issued by then. It depends only on the time, the rain and the seed.</summary>
    public RainForecast At(DateTime utc)
    {
        DateTime issued = utc.AddTicks(-(utc.Ticks % Interval.Ticks));
        return latest = latest?.IssuedUtc == issued ? latest : Issue(issued);
    }

    private RainForecast Issue(DateTime issued)
    {
        // One more interval keeps the reach until the next issue.
        var starts = new DateTime[(int)Math.Ceiling(reachS / Interval.TotalSeconds) + 1];
        double[][] depthsMm = [.. gauges.Select(_ => new double[starts.Length])];
        HourErrors? errors = null;
        for (int step = 0; step < starts.Length; step++)
        {
            DateTime start = starts[step] = issued + (Interval * step);
            if (kind == ForecastKind.Perfect)
            {
                Add(depthsMm, step, start);
            }
            else if (kind == ForecastKind.Wrong)
            {
                long ticks = (start - weather.From + wrongBy).Ticks % (weather.To - weather.From).Ticks;
                Add(depthsMm, step, weather.From.AddTicks(ticks));
            }
            else if (kind == ForecastKind.Realistic)
            {
                if (errors is null || start.Minute == 0)
                    errors = new HourErrors(seed, start, issued, gauges.Count);
                AddWithErrors(depthsMm, step, start, errors);
            }
        }

        return new RainForecast(issued, new RainSeries(gauges, Interval, starts, depthsMm))
        {
            Source = $"simulated, {Names.Of(kind)}",
        };
    }

    private void AddWithErrors(double[][] depthsMm, int step, DateTime start, HourErrors errors)
    {
        double leadH = (step + 0.5) * Interval.TotalHours;
        double failing = 0.05 + (0.45 * (1 - Math.Exp(-leadH / 2)));
        if (errors.Miss >= failing)
            Add(depthsMm, step, start.AddMinutes(errors.Timing * (3 + (17 * Math.Pow(leadH, 0.7)))));

        // A false alarm is rain from some hours away, since it is mostly raised in showery weather.
        if (errors.FalseAlarm < failing)
            Add(depthsMm, step, start.AddHours(errors.FalseAlarmFromH));
        double spread = 0.3 + (0.3 * Math.Sqrt(leadH));
        for (int gauge = 0; gauge < depthsMm.Length; gauge++)
            depthsMm[gauge][step] *= Math.Exp(spread * (errors.Amounts[gauge] - (spread / 2)));
    }

    private void Add(double[][] depthsMm, int step, DateTime from)
    {
        weather.TotalsMmBefore(from, earlierMm);
        weather.TotalsMmBefore(from + Interval, totalsMm);
        for (int gauge = 0; gauge < depthsMm.Length; gauge++)
            depthsMm[gauge][step] += Math.Max(totalsMm[gauge] - earlierMm[gauge], 0);
    }

    /// <summary>
    /// The errors about one hour of the clock. Most of each is the same in every issue, so that they do not average
    /// out.
    /// </summary>
    private sealed class HourErrors
    {
        public HourErrors(long seed, DateTime within, DateTime issued, int gauges)
        {
            RandomSource lasting = new(seed, $"hour {within.Ticks / TimeSpan.TicksPerHour}");
            RandomSource passing = new(seed, $"issue {issued.Ticks / Interval.Ticks} {within.Hour}");
            Miss = lasting.Fraction();
            FalseAlarm = lasting.Fraction();
            FalseAlarmFromH = lasting.Between(2, 12) * (lasting.Happens(0.5) ? 1 : -1);

            // The squares of the deviations add up to 1.
            Timing = lasting.Noise(0.8) + passing.Noise(0.6);
            double everywhere = lasting.Noise(0.64) + passing.Noise(0.48);
            Amounts = [.. Enumerable.Range(0, gauges).Select(_ => everywhere + lasting.Noise(0.6))];
        }

        public double Miss { get; }

        public double FalseAlarm { get; }

        public double FalseAlarmFromH { get; }

        public double Timing { get; }

        public double[] Amounts { get; }
    }
}
