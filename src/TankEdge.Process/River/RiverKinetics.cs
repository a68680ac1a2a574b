using static TankEdge.Process.River.Rwqm1;

namespace TankEdge.Process.River;

/// <summary>The rates of RWQM1 with its example's values, at one temperature.</summary>
internal sealed class RiverKinetics(double temperatureC)
{
    private const double BestLightWM2 = 500;

    private static readonly (int State, double Amount)[][] Entries =
    [
        .. Rows.Select(row =>
            row.Index()
                .Where(entry => Math.Abs(entry.Item) > 1e-12)
                .Select(entry => (entry.Index, entry.Item))
                .ToArray()
        ),
    ];

    private readonly double heterotrophs = Math.Exp(0.07 * (temperatureC - 20));
    private readonly double ammoniaOxidisers = Math.Exp(0.098 * (temperatureC - 20));
    private readonly double nitriteOxidisers = Math.Exp(0.069 * (temperatureC - 20));
    private readonly double algae = Math.Exp(0.046 * (temperatureC - 20));

    public double TemperatureC => temperatureC;

    public double OxygenSaturationGM3 { get; } = Math.Exp(7.7117 - (1.31403 * Math.Log(temperatureC + 45.93)));

    public double ReaerationFactor { get; } = Math.Pow(1.024, temperatureC - 20);

    /// <summary>The share of the ammonium that is free ammonia, which is what harms fish.</summary>
    public double FreeAmmoniaShare(double ph) =>
        1 / (1 + Math.Pow(10, 3 - ph - 2.891 + (2727 / (temperatureC + 273.15))));

    /// <summary>
    /// Lets a closed vessel react, by Heun's method. Returns the g/m³ of oxygen taken up and of nitrogen given off.
    /// </summary>
    public (double Oxygen, double NitrogenGas) React(
        Span<double> state,
        double lightWM2,
        double reaerationPerDay,
        double days
    )
    {
        double light = lightWM2 / BestLightWM2 * Math.Exp(1 - (lightWM2 / BestLightWM2));
        Span<double> trial = stackalloc double[Count + 1];
        state.CopyTo(trial);

        // Half of the reaeration, solved exactly, comes before the reactions and half after.
        double closing = 1 - Math.Exp(-reaerationPerDay * days / 2);
        double before = (OxygenSaturationGM3 - state[Oxygen]) * closing;
        trial[Oxygen] = state[Oxygen] += before;
        EulerStep(trial, light, days);
        EulerStep(trial, light, days);
        for (int kind = 0; kind < Count; kind++)
            state[kind] = (state[kind] + trial[kind]) / 2;
        double after = (OxygenSaturationGM3 - state[Oxygen]) * closing;
        state[Oxygen] += after;
        return (before + after, trial[NitrogenGas] / 2);
    }

    private static double Monod(double value, double half) => value / (half + value);

    // A process stops where it would take more of anything than is there.
    private void EulerStep(Span<double> state, double light, double days)
    {
        double aerobic = Monod(state[Oxygen], 0.2);
        double nitrifying = Monod(state[Oxygen], 0.5);
        double phosphate = Monod(state[Phosphate], 0.02);
        double ammonium = Monod(state[Ammonium], 0.2);
        double bacteria = heterotrophs * state[Heterotrophs];
        double plants = algae * state[Algae];
        double first = ammoniaOxidisers * state[AmmoniaOxidisers];
        double second = nitriteOxidisers * state[NitriteOxidisers];
        double feeding = bacteria * Monod(state[Substrate], 2) * phosphate;
        double sunning = 2 * plants * Monod(state[Ammonium] + state[Nitrate], 0.1) * phosphate * light;
        ReadOnlySpan<double> rates =
        [
            2 * feeding * aerobic * ammonium,
            2 * feeding * aerobic * (1 - ammonium) * Monod(state[Nitrate], 0.2),
            0.2 * bacteria * aerobic,
            1.6 * feeding * (1 - aerobic) * Monod(state[Nitrate], 0.5),
            1.6 * feeding * (1 - aerobic) * Monod(state[Nitrite], 0.2),
            0.1 * bacteria * (1 - aerobic) * Monod(state[Nitrate], 0.5),
            0.8 * first * nitrifying * Monod(state[Ammonium], 0.5) * phosphate,
            0.05 * first * nitrifying,
            1.1 * second * nitrifying * Monod(state[Nitrite], 0.5) * phosphate,
            0.05 * second * nitrifying,
            sunning * Monod(state[Ammonium], 0.1),
            sunning * (1 - Monod(state[Ammonium], 0.1)),
            0.1 * plants * aerobic,
            0.1 * plants,
            3 * heterotrophs * state[SlowSubstrate],
        ];
        for (int process = 0; process < rates.Length; process++)
        {
            double extent = rates[process] * days;
            foreach ((int kind, double amount) in Entries[process])
            {
                if (state[kind] + (2 * amount * extent) < 0)
                    extent = state[kind] / (-2 * amount);
            }

            foreach ((int kind, double amount) in Entries[process])
                state[kind] += amount * extent;
        }
    }
}
