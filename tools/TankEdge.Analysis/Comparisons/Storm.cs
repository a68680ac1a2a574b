using TankEdge.Simulation.Rain;

namespace TankEdge.Analysis.Comparisons;

/// <summary>
/// Rain that follows two dry days, by which time the tanks have emptied, so that storms can be judged one by one.
/// </summary>
internal sealed record Storm(DateTime From, double RainMm)
{
    private static readonly TimeSpan Separation = TimeSpan.FromDays(2);
    private static readonly TimeSpan Look = TimeSpan.FromMinutes(5);

    public static List<Storm> FindAll(Weather weather, int gauges)
    {
        List<Storm> storms = [];
        double[] totalsMm = new double[gauges];
        double MeanBefore(DateTime utc)
        {
            weather.TotalsMmBefore(utc, totalsMm);
            return totalsMm.DefaultIfEmpty().Average();
        }

        double beforeMm = MeanBefore(weather.From);
        DateTime lastWet = DateTime.MinValue;
        for (DateTime at = weather.From; at < weather.To; at += Look)
        {
            double fallenMm = MeanBefore(at + Look) - beforeMm;
            beforeMm = MeanBefore(at + Look);
            if (fallenMm <= 0)
                continue;
            if (at - lastWet > Separation)
                storms.Add(new Storm(at, 0));
            storms[^1] = storms[^1] with { RainMm = storms[^1].RainMm + fallenMm };
            lastWet = at;
        }

        return storms;
    }
}
