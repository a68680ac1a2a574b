using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Actuators;

/// <summary>
/// Turns a meter's running total into a flow. A counter steps too seldom to follow a pump that starts, so its volume is
/// compared with that of the outlet's curve, and the curve's flow is scaled by the result.
/// </summary>
internal sealed class FlowTotaliser
{
    // A comparison waits for this many steps of the counter, and for this long.
    private const double StepsMin = 5;
    private const double SpanMinS = 60;

    // More than this many times the outlet's rating is a counter that was replaced or misread.
    private const double RatingsMax = 4;

    private double countM3 = double.NaN;
    private double resolutionM3 = 10;
    private double latestStepM3;
    private double unchangedS;
    private double countedM3;
    private double expectedM3;
    private double spanS;
    private double ratio = double.NaN;

    /// <summary>True if the latest reading differed from the one before.</summary>
    public bool HasStepped { get; private set; }

    /// <summary>The counter's smallest step so far, or its latest if that was larger.</summary>
    public double StepM3 => Math.Max(resolutionM3, latestStepM3);

    /// <returns>Unknown while the counter is, and until the first comparison.</returns>
    public Reading Update(Reading totalM3, double curveM3s, double ratedM3s, double stepS)
    {
        HasStepped = false;
        if (!totalM3.TryGet(out double nowM3))
        {
            countM3 = ratio = double.NaN;
            return totalM3;
        }

        double passedM3 = nowM3 - countM3;
        countM3 = nowM3;
        HasStepped = Math.Abs(passedM3) > 0;
        unchangedS += stepS;
        if (passedM3 >= 0 && passedM3 <= (RatingsMax * ratedM3s * unchangedS) + (StepsMin * resolutionM3))
        {
            resolutionM3 = passedM3 > 0 ? Math.Min(resolutionM3, passedM3) : resolutionM3;
            latestStepM3 = passedM3 > 0 ? passedM3 : latestStepM3;
            countedM3 += passedM3;
            expectedM3 += curveM3s * stepS;
            spanS += stepS;
        }
        else
        {
            Forget();
        }

        unchangedS = passedM3 == 0 ? unchangedS : 0;

        if (spanS >= SpanMinS && expectedM3 >= StepsMin * resolutionM3)
        {
            ratio = countedM3 / expectedM3;
            countedM3 = expectedM3 = spanS = 0;
        }

        return double.IsNaN(ratio) ? default : Reading.Of(ratio * curveM3s);
    }

    /// <summary>Begins a new comparison, since other pumps run now.</summary>
    public void Forget()
    {
        countedM3 = expectedM3 = spanS = 0;
        ratio = double.NaN;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("countM3", ref countM3);
        archive.Keep("resolutionM3", ref resolutionM3);
        archive.Keep("latestStepM3", ref latestStepM3);
        archive.Keep("countedM3", ref countedM3);
        archive.Keep("expectedM3", ref expectedM3);
        archive.Keep("spanS", ref spanS);
        archive.Keep("unchangedS", ref unchangedS);
        archive.Keep("ratio", ref ratio);
    }
}
