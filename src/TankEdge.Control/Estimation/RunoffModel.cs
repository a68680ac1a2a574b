using TankEdge.Control.State;
using TankEdge.Core.Messages;
using TankEdge.Core.Runoff;

namespace TankEdge.Control.Estimation;

/// <summary>The runoff of some areas from one rain gauge, now and if the present rain dies away.</summary>
public sealed class RunoffModel(IReadOnlyList<DrainedArea> drained)
{
    // The present intensity is a mean over about this long, which evens out the tips of a bucket.
    private const double SmoothingS = 240;

    // With no forecast, a shower is expected to fade with this time constant.
    private const double FadeS = 1500;

    private readonly DrainedArea[] areas = [.. drained];
    private readonly double[] depthsM = new double[drained.Count];
    private double rainMmPerS;
    private double flowM3s;

    /// <summary>The mean over the latest step.</summary>
    public double FlowM3s => flowM3s;

    public double RainMmPerS => rainMmPerS;

    /// <summary>The rain that a present intensity brings between two times from now, as it dies away.</summary>
    public static double FadingMm(double mmPerS, double fromS, double toS) =>
        mmPerS * FadeS * (Math.Exp(-fromS / FadeS) - Math.Exp(-toS / FadeS));

    public void Advance(double rainMm, double stepS)
    {
        if (stepS <= 0)
            return;
        rainMmPerS += ((rainMm / stepS) - rainMmPerS) * Math.Min(stepS / SmoothingS, 1);
        rainMmPerS = rainMmPerS > 1e-9 ? rainMmPerS : 0;
        flowM3s = 0;
        for (int area = 0; area < areas.Length; area++)
        {
            flowM3s += Math.Min(
                areas[area].Surface.Step(ref depthsM[area], rainMm, stepS) / stepS,
                areas[area].LimitM3s
            );
        }
    }

    /// <summary>Fills in the mean flow of each coming step.</summary>
    /// <param name="forecastMm">The rain of the first steps, where a forecast gives it.</param>
    public void Forecast(
        Span<double> flowsM3s,
        double stepS = Prediction.StepS,
        ReadOnlySpan<double> forecastMm = default
    )
    {
        flowsM3s.Clear();
        double fade = Math.Exp(-stepS / FadeS);
        for (int area = 0; area < areas.Length; area++)
        {
            double depthM = depthsM[area];
            double rainMm = rainMmPerS * FadeS * (1 - fade);
            for (int step = 0; step < flowsM3s.Length; step++, rainMm *= fade)
            {
                rainMm = step < forecastMm.Length ? forecastMm[step] : rainMm;
                flowsM3s[step] += Math.Min(
                    areas[area].Surface.Step(ref depthM, rainMm, stepS) / stepS,
                    areas[area].LimitM3s
                );
            }
        }
    }

    internal void Keep(StateArchive archive)
    {
        archive.Keep("depthsM", depthsM.AsSpan());
        archive.Keep("rainMmPerS", ref rainMmPerS);
        archive.Keep("flowM3s", ref flowM3s);
    }
}
