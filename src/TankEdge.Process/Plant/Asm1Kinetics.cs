using static TankEdge.Process.Plant.Asm1;

namespace TankEdge.Process.Plant;

/// <summary>The eight processes of ASM1 with the benchmarks' parameters, at one temperature.</summary>
internal sealed class Asm1Kinetics(double temperatureC)
{
    private const double SubstrateHalf = 10;
    private const double OxygenHalfHeterotrophs = 0.2;
    private const double OxygenHalfAutotrophs = 0.4;
    private const double NitrateHalf = 0.5;
    private const double AmmoniumHalf = 1;
    private const double HydrolysisHalf = 0.1;
    private const double AnoxicShare = 0.8;
    private const double YieldHeterotrophs = 0.67;
    private const double YieldAutotrophs = 0.24;
    private const double OxygenPerHeterotroph = (1 - YieldHeterotrophs) / YieldHeterotrophs;
    private const double OxygenPerAutotroph = (4.57 - YieldAutotrophs) / YieldAutotrophs;
    private const double NitratePerHeterotroph = OxygenPerHeterotroph / 2.86;

    private readonly double growthHeterotrophs = At(temperatureC, 4, 3);
    private readonly double decayHeterotrophs = At(temperatureC, 0.3, 0.2);
    private readonly double growthAutotrophs = At(temperatureC, 0.5, 0.3);
    private readonly double decayAutotrophs = At(temperatureC, 0.05, 0.03);
    private readonly double hydrolysis = At(temperatureC, 3, 2.5);
    private readonly double ammonification = At(temperatureC, 0.05, 0.04);

    public double TemperatureC => temperatureC;

    public double OxygenSaturationGM3 { get; } = 8 * Solubility(temperatureC) / Solubility(15);

    public double AerationFactor { get; } = Math.Pow(1.024, temperatureC - 15);

    /// <summary>
    /// Adds the reactions to a reactor's change per day, which already holds its flows and aeration, and returns the
    /// nitrogen gas made. No process takes more in a step than is there, so no state goes negative.
    /// </summary>
    public double React(ReadOnlySpan<double> state, Span<double> change, double stepDays)
    {
        double oxygen = state[Oxygen];
        double heterotrophs = state[Heterotrophs];
        double perStep = 1 / stepDays;
        double feeding = growthHeterotrophs * heterotrophs * state[Substrate] / (SubstrateHalf + state[Substrate]);
        double nitrifying = growthAutotrophs * state[Autotrophs] * state[Ammonium] / (AmmoniumHalf + state[Ammonium]);
        double overH = 1 / (OxygenHalfHeterotrophs + oxygen);
        double overA = 1 / (OxygenHalfAutotrophs + oxygen);
        double anoxic = AnoxicShare * OxygenHalfHeterotrophs * overH * state[Nitrate] / (NitrateHalf + state[Nitrate]);
        double aerobicGrowth = feeding * oxygen * overH;
        double anoxicGrowth = feeding * anoxic;
        double autotrophGrowth = nitrifying * oxygen * overA;

        // Without aeration, oxygen is used up in seconds. Taking its uptake at the end of the step, along the tangent,
        // lets the step be a minute and leaves the steady state exact.
        double slopeH = feeding * OxygenHalfHeterotrophs * overH * overH;
        double slopeA = nitrifying * OxygenHalfAutotrophs * overA * overA;
        double rise =
            (change[Oxygen] - (OxygenPerHeterotroph * aerobicGrowth) - (OxygenPerAutotroph * autotrophGrowth))
            / (perStep + (OxygenPerHeterotroph * slopeH) + (OxygenPerAutotroph * slopeA));
        aerobicGrowth = double.MaxNative(aerobicGrowth + (slopeH * rise), 0);
        autotrophGrowth = double.MaxNative(autotrophGrowth + (slopeA * rise), 0);

        double share = Afforded(
            (OxygenPerHeterotroph * aerobicGrowth) + (OxygenPerAutotroph * autotrophGrowth),
            (oxygen * perStep) + change[Oxygen]
        );
        aerobicGrowth = aerobicGrowth * share;
        autotrophGrowth = autotrophGrowth * share;
        anoxicGrowth *= Afforded(NitratePerHeterotroph * anoxicGrowth, (state[Nitrate] * perStep) + change[Nitrate]);

        double entrapped = (HydrolysisHalf * heterotrophs) + state[SlowSubstrate];
        double hydrolysing = entrapped > 0 ? hydrolysis * heterotrophs / entrapped * ((oxygen * overH) + anoxic) : 0;
        double ammonified = ammonification * state[SolubleNitrogen] * heterotrophs;
        change[Substrate] += hydrolysing * state[SlowSubstrate];
        share = Math.Min(
            Afforded(
                (aerobicGrowth + anoxicGrowth) * (1 / YieldHeterotrophs),
                (state[Substrate] * perStep) + change[Substrate]
            ),
            Afforded(
                AmmoniumUsed(aerobicGrowth + anoxicGrowth, autotrophGrowth),
                (state[Ammonium] * perStep) + change[Ammonium] + ammonified
            )
        );
        aerobicGrowth = aerobicGrowth * share;
        anoxicGrowth = anoxicGrowth * share;
        autotrophGrowth = autotrophGrowth * share;

        double deadH = decayHeterotrophs * heterotrophs;
        double deadA = decayAutotrophs * state[Autotrophs];
        double ammonium = ammonified - AmmoniumUsed(aerobicGrowth + anoxicGrowth, autotrophGrowth);
        double nitrate = (autotrophGrowth * (1 / YieldAutotrophs)) - (NitratePerHeterotroph * anoxicGrowth);
        change[Substrate] -= (aerobicGrowth + anoxicGrowth) * (1 / YieldHeterotrophs);
        change[SlowSubstrate] += ((1 - InertShareOfBiomass) * (deadH + deadA)) - (hydrolysing * state[SlowSubstrate]);
        change[Heterotrophs] += aerobicGrowth + anoxicGrowth - deadH;
        change[Autotrophs] += autotrophGrowth - deadA;
        change[DecayProducts] += InertShareOfBiomass * (deadH + deadA);
        change[Oxygen] -= (OxygenPerHeterotroph * aerobicGrowth) + (OxygenPerAutotroph * autotrophGrowth);
        change[Nitrate] += nitrate;
        change[Ammonium] += ammonium;
        change[SolubleNitrogen] += (hydrolysing * state[ParticulateNitrogen]) - ammonified;
        change[ParticulateNitrogen] +=
            ((NitrogenInBiomass - (InertShareOfBiomass * NitrogenInInerts)) * (deadH + deadA))
            - (hydrolysing * state[ParticulateNitrogen]);
        change[Alkalinity] = double.MaxNative(
            change[Alkalinity] + ((ammonium - nitrate) * (1.0 / 14)),
            -state[Alkalinity] * perStep
        );
        return NitratePerHeterotroph * anoxicGrowth;
    }

    private static double AmmoniumUsed(double heterotrophGrowth, double autotrophGrowth) =>
        (NitrogenInBiomass * (heterotrophGrowth + autotrophGrowth)) + (autotrophGrowth * (1 / YieldAutotrophs));

    // A little is left over, so that rounding cannot take a state below zero.
    private static double Afforded(double wanted, double available) =>
        wanted <= 0.999 * available ? 1
        : available > 0 ? 0.999 * available / wanted
        : 0;

    private static double At(double temperatureC, double at15, double at10) =>
        at15 * Math.Pow(at15 / at10, (temperatureC - 15) / 5);

    private static double Solubility(double temperatureC)
    {
        double hectokelvin = (temperatureC + 273.15) / 100;
        return Math.Exp((87.4755 / hectokelvin) + (24.4526 * Math.Log(hectokelvin)) - 66.7354);
    }
}
