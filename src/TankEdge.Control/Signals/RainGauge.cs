using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>Turns a gauge's running total into the rain of each cycle.</summary>
internal sealed class RainGauge(SignalSettings settings)
{
    // More than this is a counter that was replaced or misread, not rain.
    private const double RateMaxMmPerS = 0.2;
    private const double TipMaxMm = 2;

    private readonly AnalogSignal counter = new(
        settings with
        {
            FilterS = 0,
        },
        new PointRange(0, double.MaxValue, double.MaxValue, double.MaxValue)
    );

    private bool hasCount;
    private double countMm;
    private double sinceCountS;
    private double totalMm;

    /// <summary>All the rain since the controller started.</summary>
    public double TotalMm => totalMm;

    public Reading Update(FieldInputs inputs, double stepS)
    {
        sinceCountS += stepS;
        Reading count = counter.Update(inputs, stepS);
        if (!count.TryGet(out double nowMm))
            return count;
        double fallenMm = hasCount ? nowMm - countMm : 0;
        bool isRain = fallenMm >= 0 && fallenMm <= TipMaxMm + (RateMaxMmPerS * sinceCountS);
        hasCount = true;
        countMm = nowMm;
        sinceCountS = 0;
        totalMm += isRain ? fallenMm : 0;
        return isRain ? Reading.Of(fallenMm) : Reading.Bad(Quality.Jumped);
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("hasCount", ref hasCount);
        archive.Keep("countMm", ref countMm);
        archive.Keep("sinceCountS", ref sinceCountS);
        archive.Keep("totalMm", ref totalMm);
    }
}
