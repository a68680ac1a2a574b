using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>Torricelli's law, and a weir's until the opening is covered. The setting lifts a gate.</summary>
internal sealed class OrificeLaw(Orifice orifice, CrossSection opening, Routing routing) : OpeningLaw(orifice, routing)
{
    // A sharp crest's flow is this × √(2g) × length × head^1.5.
    private const double SharpCrest = 0.414;

    protected override double ThroughM3s(double highM, double lowM, bool isForward)
    {
        double gapM = Setting * opening.HeightM;
        double areaM2 = opening.AreaM2At(gapM);
        double headM = highM - orifice.InletM;
        double tailM = Math.Max(lowM - orifice.InletM, 0);
        double coveredM = orifice.IsInFloor ? orifice.Coefficient / SharpCrest * AreaPerEdgeM(gapM) : gapM;
        double centreM = orifice.IsInFloor ? 0 : gapM / 2;
        double perRoot = orifice.Coefficient * areaM2 * Math.Sqrt(2 * Routing.Gravity);
        double AsOrifice(double atM) => perRoot * Math.Sqrt(atM);
        double AsWeir(double atM) => AsOrifice(coveredM - centreM) * (atM / coveredM) * Math.Sqrt(atM / coveredM);
        double wetM = orifice.IsInFloor ? headM - tailM : headM;
        double drivingM = headM - Math.Max(tailM, centreM);
        double Covered() => AsOrifice(PastFlapM(drivingM, AsOrifice(drivingM) / areaM2));
        if (wetM >= coveredM)
            return Covered();

        // The two laws differ at the lip if the water behind is high, so one leads over to the other.
        double weirM3s = AsWeir(PastFlapM(wetM, AsWeir(wetM) / areaM2)) * Drowned(headM, tailM, 1.5);
        return wetM > 0.95 * coveredM ? double.Lerp(Covered(), weirM3s, 20 * (1 - (wetM / coveredM))) : weirM3s;
    }

    private double AreaPerEdgeM(double gapM)
    {
        double widthM = opening.WidthMAt(opening.HeightM);
        return widthM == 0 ? gapM / 4 : gapM * widthM / (2 * (gapM + widthM));
    }
}

/// <summary>SWMM's five weirs. A lower setting raises the crest.</summary>
internal sealed class WeirLaw(WeirLink weir, CrossSection opening, Routing routing, double factor)
    : OpeningLaw(weir, routing)
{
    // Half the growth in width for each metre of height.
    private readonly double flare =
        (opening.WidthMAt(opening.HeightM) - opening.WidthMAt(opening.HeightM / 2)) / opening.HeightM;

    protected override double ThroughM3s(double highM, double lowM, bool isForward)
    {
        bool isRoad = weir.Kind == WeirKind.Road;
        double gapM = isRoad ? double.PositiveInfinity : Setting * opening.HeightM;
        double raisedM = isRoad ? 0 : opening.HeightM - gapM;
        double headM = highM - weir.InletM - raisedM;
        double tailM = lowM - weir.InletM - raisedM;
        if (headM <= 0)
            return 0;
        double wetM = Math.Min(headM, gapM);
        double areaM2 = opening.AreaM2At(raisedM + wetM) - opening.AreaM2At(raisedM);
        double Over(double atM, double share) => share * FreeM3s(atM, raisedM, isForward);
        double drowned = isRoad
            ? 1 - Math.Pow(Math.Max(tailM / headM, 0), 12)
            : Drowned(
                headM,
                tailM,
                weir.Kind is WeirKind.Notch ? 2.5
                    : weir.Kind is WeirKind.Side ? 5.0 / 3
                    : 1.5
            );
        double weirM3s = Over(weir.HasFlapGate && !isRoad ? PastFlapM(wetM, Over(wetM, 1) / areaM2) : wetM, drowned);
        if (headM <= gapM || !weir.Surcharges)
            return weirM3s;

        double drivingM = headM - Math.Max(tailM, gapM / 2);
        double perRoot = FreeM3s(gapM, raisedM, isForward: true) / Math.Sqrt(gapM / 2);
        double coveredM3s = perRoot * Math.Sqrt(PastFlapM(drivingM, perRoot * Math.Sqrt(drivingM) / areaM2));
        return double.Lerp(weirM3s, coveredM3s, Math.Min(20 * ((headM / gapM) - 1), 1));
    }

    private double FreeM3s(double headM, double raisedM, bool isForward)
    {
        double coefficient = factor * (weir.CoefficientAt?.Invoke(headM) ?? weir.Coefficient);
        double lengthM = opening.WidthMAt(Math.Max(raisedM, 1e-9));
        double netM = Math.Max(lengthM - (0.1 * weir.Contractions * headM), 0);
        double rise = headM * Math.Sqrt(headM);
        return weir.Kind switch
        {
            WeirKind.Side when isForward => coefficient * Math.Pow(netM, 0.83) * Math.Pow(headM, 1.67),
            WeirKind.Side or WeirKind.Transverse => coefficient * netM * rise,
            WeirKind.Notch when raisedM == 0 => coefficient * flare * headM * rise,
            _ => ((coefficient * lengthM) + (factor * weir.EndCoefficient * flare * headM)) * rise,
        };
    }
}

/// <summary>A rating curve, which the setting scales.</summary>
internal sealed class RatingLaw(RatedLink rated, Routing routing) : OpeningLaw(rated, routing)
{
    protected override double ThroughM3s(double highM, double lowM, bool isForward)
    {
        double headM = highM - (rated.FeelsTailwater ? Math.Max(lowM, rated.InletM) : rated.InletM);
        return headM > 0 ? Setting * rated.FlowM3sAt(headM) * Onset(headM) : 0;
    }
}
