using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Steady flow through one link that discharges freely.</summary>
internal static class Hydraulics
{
    /// <summary>How many pipes in a row are looked at as one throttle or rising main.</summary>
    public const int SeriesMax = 20;

    private const double Gravity = 9.81;

    // Flat and rising pipes still carry water, on the slope of its surface.
    private const double SlopeMin = 0.0005;
    private const double SpeedMinMs = 0.2;
    private const double UnknownSpeedMs = 1;

    public static double FlowM3s(Passage link, double levelM, bool isDynamic)
    {
        double headM = levelM - link.InletM;
        return link switch
        {
            PumpLink pump => Math.Max(pump.FlowM3sAt(DeliveryM(pump) - ((levelM + pump.InletM) / 2)), 0),
            _ when headM <= 0 => 0,
            RatedLink rated => rated.FlowM3sAt(headM),
            Orifice { Section: { } opening } orifice => OrificeM3s(orifice, opening, headM),
            WeirLink { Section: { } opening } weir => weir.Coefficient
                * weir.LengthM
                * Math.Min(headM, opening.HeightM)
                * Math.Sqrt(headM),
            Conduit { Section: { } section } pipe => Math.Min(
                pipe.FlowMaxM3s,
                isDynamic && section.IsClosed && headM > section.HeightM
                    ? PressedM3s(pipe, levelM, Resistance(pipe))
                    : pipe.Barrels * section.FactorAt(headM) * Math.Sqrt(Slope(pipe)) / pipe.Roughness
            ),
            _ => (link as Conduit)?.FlowMaxM3s ?? double.PositiveInfinity,
        };
    }

    /// <summary>The head that a full pipe loses, divided by the square of its flow.</summary>
    public static double Resistance(Conduit pipe) =>
        pipe.Section is { } section
            ? (
                (pipe.LengthM * Math.Pow(pipe.Roughness / section.FullFactor, 2))
                + (pipe.Losses / (2 * Gravity * section.AreaM2 * section.AreaM2))
            ) / (pipe.Barrels * pipe.Barrels)
            : 0;

    /// <summary>The flow from a level to the crown at a pipe's lower end.</summary>
    public static double PressedM3s(Conduit last, double levelM, double resistance) =>
        Math.Sqrt(Math.Max(levelM - last.OutletM - (last.Section?.HeightM ?? 0), SlopeMin * last.LengthM) / resistance);

    /// <summary>By the velocity at normal depth.</summary>
    public static double TravelS(Passage link, double flowM3s)
    {
        if (link is not Conduit pipe)
            return 0;
        double barrelM3s = Math.Max(flowM3s / pipe.Barrels, 0.001);
        double speedMs =
            barrelM3s / pipe.Section?.AreaM2For(barrelM3s * pipe.Roughness / Math.Sqrt(Slope(pipe))) ?? UnknownSpeedMs;
        return pipe.LengthM / (speedMs > SpeedMinMs ? speedMs : SpeedMinMs);
    }

    private static double Slope(Conduit pipe) => Math.Max((pipe.InletM - pipe.OutletM) / pipe.LengthM, SlopeMin);

    // An opening in a wall acts as a weir until it is covered.
    private static double OrificeM3s(Orifice orifice, CrossSection opening, double headM)
    {
        double heightM = orifice.IsInFloor ? 0 : opening.HeightM;
        double coveredM3s =
            orifice.Coefficient * opening.AreaM2 * Math.Sqrt(2 * Gravity * (Math.Max(headM, heightM) - (heightM / 2)));
        return headM < heightM ? coveredM3s * Math.Pow(headM / heightM, 1.5) : coveredM3s;
    }

    // The top of the rising main.
    private static double DeliveryM(PumpLink pump)
    {
        Node at = pump.To;
        double levelM = pump.To.FloorM;
        for (int pipes = 0; pipes < SeriesMax && at.Exits is [Conduit main] && main.OutletM > levelM; pipes++)
        {
            at = main.To;
            levelM = main.OutletM;
        }
        return levelM;
    }
}
