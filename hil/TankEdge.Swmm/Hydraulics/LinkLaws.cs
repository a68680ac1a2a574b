using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>Chooses each link's law.</summary>
internal static class LinkLaws
{
    private const double DividedMaxM3s = 100;

    // A dummy with a greatest flow reaches it at this depth.
    private const double LimitedAtM = 0.05;

    /// <param name="isSetFromOutside">True if rules or the caller give it its setting.</param>
    public static LinkLaw Of(Passage link, Routing routing, ModelFit fit, bool isSetFromOutside) =>
        link switch
        {
            _ when link.From == link.To => new PassingLaw(link, _ => 0),
            PumpLink pump => new PumpLaw(pump, switchesItself: !isSetFromOutside),
            RatedLink rated => new RatingLaw(rated, routing),
            Orifice { Section: { } opening } orifice => new OrificeLaw(orifice, opening, routing),
            WeirLink { Section: { } opening } weir => new WeirLaw(weir, opening, routing, fit.WeirFactor),
            { From: Divider divider } when !routing.IsDynamic => Divided(link, divider, routing, fit),
            Conduit { Section: null, FlowMaxM3s: < double.PositiveInfinity and var mostM3s } => new PassingLaw(
                link,
                flowM3s => Math.Min(flowM3s, mostM3s),
                mostM3s / LimitedAtM
            ),
            Conduit { Section: { } section } pipe => routing.IsDynamic
                ? new PipeLaw(pipe, section, routing, pipe.Roughness * fit.RoughnessFactor)
                : new KinematicLaw(pipe, section, FullM3s(pipe, routing, fit)),
            _ => new PassingLaw(link, flowM3s => flowM3s),
        };

    private static PassingLaw Divided(Passage link, Divider divider, Routing routing, ModelFit fit)
    {
        double keptMaxM3s = divider
            .Exits.Where(exit => exit != divider.Diverted)
            .Sum(exit => FullM3s(exit, routing, fit));
        double fullM3s = FullM3s(link, routing, fit);
        double Part(double flowM3s)
        {
            double divertedM3s = Math.Clamp(divider.DivertedM3s?.Invoke(flowM3s) ?? (flowM3s - keptMaxM3s), 0, flowM3s);
            return Math.Min(link == divider.Diverted ? divertedM3s : flowM3s - divertedM3s, fullM3s);
        }

        // At its rim, where it floods, the node stands for all that its links can carry.
        double mostM3s = Math.Min(divider.Exits.Sum(exit => FullM3s(exit, routing, fit)), DividedMaxM3s);
        return new PassingLaw(link, Part, mostM3s / (routing.RimMOf(divider) - divider.FloorM));
    }

    private static double FullM3s(Passage link, Routing routing, ModelFit fit) =>
        link switch
        {
            Conduit { Section: { } section } pipe => pipe.Barrels
                * section.FullFactor
                * Math.Sqrt(routing.FallMOf(pipe) / pipe.LengthM)
                / (pipe.Roughness * fit.RoughnessFactor),
            Conduit dummy => dummy.FlowMaxM3s,
            _ => double.PositiveInfinity,
        };
}
