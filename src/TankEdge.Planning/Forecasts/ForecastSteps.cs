using TankEdge.Core.Runoff;

namespace TankEdge.Planning.Forecasts;

/// <summary>Cuts a forecast into equal steps at a network's gauges.</summary>
internal static class ForecastSteps
{
    /// <summary>
    /// By gauge, the rain of each step. A gauge without a value gets the mean of those that have one, or else null.
    /// </summary>
    public static double?[][] Of(
        RainForecast forecast,
        IReadOnlyList<string> gauges,
        DateTime utc,
        double stepS,
        int steps
    )
    {
        RainSeries rain = forecast.Rain;
        List<string> names = [.. rain.Gauges];
        int[] columns =
        [
            .. gauges.Select(gauge => names.FindIndex(name => name.Equals(gauge, StringComparison.OrdinalIgnoreCase))),
        ];
        double?[][] stepsMm = [.. gauges.Select(_ => new double?[steps])];
        double[] beforeMm = new double[names.Count];
        double[] afterMm = new double[names.Count];
        double?[] columnsMm = new double?[names.Count];
        int covered = (int)Math.Clamp((rain.LastStart + rain.Interval - utc).TotalSeconds / stepS, 0, steps);
        rain.TotalsMmBefore(utc, afterMm);
        for (int step = 0; step < covered; step++)
        {
            (beforeMm, afterMm) = (afterMm, beforeMm);
            DateTime middle = utc.AddSeconds((step + 0.5) * stepS);
            rain.TotalsMmBefore(utc.AddSeconds((step + 1) * stepS), afterMm);
            if (middle < rain.FirstStart)
                continue;
            for (int column = 0; column < names.Count; column++)
                columnsMm[column] = Math.Max(afterMm[column] - beforeMm[column], 0);
            for (int index = 0; index < forecast.Gaps.Count; index++)
            {
                ForecastGap gap = forecast.Gaps[index];
                if (gap.FromUtc <= middle && middle < gap.ToUtc)
                    columnsMm[gap.Gauge] = null;
            }

            for (int gauge = 0; gauge < columns.Length; gauge++)
                stepsMm[gauge][step] = (columns[gauge] >= 0 ? columnsMm[columns[gauge]] : null) ?? columnsMm.Average();
        }

        return stepsMm;
    }
}
