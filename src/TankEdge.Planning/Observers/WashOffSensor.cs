using TankEdge.Process;

namespace TankEdge.Planning.Observers;

/// <summary>First guesses of what rain brings into the sewer. Probes correct all but the time of build-up.</summary>
internal sealed record WashOffSettings
{
    public double RunoffCodGM3 { get; init; } = 20;

    public double RunoffAmmoniumGM3 { get; init; } = 1;

    /// <summary>The COD on paved ground after a long dry spell.</summary>
    public double DirtGPerHa { get; init; } = 10_000;

    /// <summary>The time in which clean ground regains 63 % of that.</summary>
    public double BuildUpS { get; init; } = 5 * 86400;
}

/// <summary>
/// A soft sensor that takes a node's inflow apart into sewage, runoff and street dirt. Nobody knows how hard it must
/// rain to wash a given street, so it follows several kinds of dirt, and the probes tell how much there is of each.
/// </summary>
internal sealed class WashOffSensor(double areaM2, WashOffSettings settings, OriginTracker tracker) : ISewageSensor
{
    // The dry-weather flow follows the seasons, but not the hours.
    private const double DryFlowMemoryS = 2 * 86400;

    // A kind leaves at (runoff / MmPerHour) ^ Exponent in an hour: from dust that any rain takes to grit that needs a
    // downpour.
    private static readonly (double MmPerHour, int Exponent)[] Kinds = [(5, 1), (2.5, 2), (10, 2), (2.5, 4), (5, 4)];

    // By kind, the share of a long dry spell's dirt that lies on the ground.
    private readonly double[] stocks = [.. Kinds.Select(_ => 0.5)];
    private double sewageM3s;
    private double dryFlowFactor = 1;

    /// <summary>The latest inflow, per second.</summary>
    public Origins PerS { get; private set; }

    public Parcel Follow(double stepS, LocalInflow inflow)
    {
        if (inflow is { IsDryWeather: true, DryM3s: > 0 })
        {
            dryFlowFactor = double.Lerp(
                Math.Min(inflow.FlowM3s / inflow.DryM3s, 4),
                dryFlowFactor,
                Math.Exp(-stepS / DryFlowMemoryS)
            );
        }

        sewageM3s = dryFlowFactor * inflow.DryM3s;
        double volumeM3 = inflow.FlowM3s * stepS;
        PerS = Split(volumeM3, inflow.IsDryWeather ? volumeM3 : sewageM3s * stepS, stepS, stocks) * (1 / stepS);
        return tracker.ParcelOf(PerS);
    }

    public Parcel[] Expect(double[] volumesM3, double[] stepsS)
    {
        Span<double> left = stackalloc double[Origins.DirtKinds];
        stocks.CopyTo(left);
        var parcels = new Parcel[stepsS.Length];
        for (int step = 0; step < parcels.Length; step++)
            parcels[step] = tracker.ParcelOf(Split(volumesM3[step], sewageM3s * stepsS[step], stepsS[step], left));
        return parcels;
    }

    private Origins Split(double volumeM3, double sewageM3, double stepS, Span<double> lying)
    {
        double runoffM3 = Math.Max(volumeM3 - sewageM3, 0);
        double mmPerHour = areaM2 > 0 ? runoffM3 / areaM2 * 3.6e6 / stepS : 0;
        double regained = 1 - Math.Exp(-stepS / settings.BuildUpS);
        Span<double> washedHa = stackalloc double[Origins.DirtKinds];
        for (int kind = 0; kind < Kinds.Length; kind++)
        {
            double washed =
                mmPerHour > 0
                    ? 1 - Math.Exp(-Math.Pow(mmPerHour / Kinds[kind].MmPerHour, Kinds[kind].Exponent) * stepS / 3600)
                    : 0;
            washedHa[kind] = washed * lying[kind] * areaM2 / 1e4;
            lying[kind] = double.Lerp(lying[kind] * (1 - washed), 1, regained);
        }

        return Origins.Of(volumeM3, volumeM3 - runoffM3, runoffM3, washedHa);
    }
}
