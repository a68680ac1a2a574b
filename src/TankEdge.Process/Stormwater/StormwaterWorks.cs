using TankEdge.Process.Plant;

namespace TankEdge.Process.Stormwater;

/// <summary>
/// The defaults are those of the works at Nancy; the flocculator's volume and the sludge draw are assumed.
/// </summary>
internal sealed record StormwaterDesign
{
    public double SandTrapM3 { get; init; } = 1260;

    public double FlocculatorM3 { get; init; } = 500;

    public double SettlerM3 { get; init; } = 3920;

    /// <summary>The share of the flow that each basin draws from its bottom.</summary>
    public double SludgeShare { get; init; } = 0.03;
}

/// <summary>Sand trap, flocculator and settler. Without a flow they stand still, and nothing in them reacts.</summary>
internal sealed class StormwaterWorks(StormwaterDesign design)
{
    private const double SandShareOfSolids = 0.09;
    private const double ColloidShareOfCod = 0.036;

    // Assumed: flocculation is of first order, with a time constant of two minutes.
    private const double FlocculationPerS = 1.0 / 120;

    private readonly LayeredBasin sandInTrap = new(design.SandTrapM3, 6, 1, Settling(200, 300));
    private readonly LayeredBasin sandInSettler = new(design.SettlerM3, 8, 4, Settling(200, 300));
    private readonly LayeredBasin sandTrap = new(design.SandTrapM3, 6, 1, Settling(2, 4));
    private readonly LayeredBasin settler = new(design.SettlerM3, 8, 4, Settling(10.5, 20));
    private Parcel flocculator = Parcel.Of(design.FlocculatorM3);

    /// <summary>Sand is not in the sewer's model. It is taken to be a fixed share of the solids that come in.</summary>
    public double SandInG { get; private set; }

    public double SandCaughtG { get; private set; }

    public Parcel Held => sandTrap.Held + flocculator + settler.Held;

    public (Parcel Clarified, Parcel Sludge) Pass(Parcel intake, double stepS)
    {
        if (intake.VolumeM3 < 1e-9)
            return (default, intake);
        double drawnM3 = design.SludgeShare * intake.VolumeM3;
        double sandG = intake.SolidsG * SandShareOfSolids / (1 - SandShareOfSolids);
        Parcel escaped = sandInTrap
            .Pass(Parcel.Of(intake.VolumeM3, particulateCodG: sandG / Parcel.SolidsPerCod), drawnM3, stepS)
            .Clarified;
        escaped = sandInSettler.Pass(escaped, drawnM3, stepS).Clarified;
        SandInG = SandInG + sandG;
        SandCaughtG = SandCaughtG + sandG - escaped.SolidsG;

        (Parcel degritted, Parcel grit) = sandTrap.Pass(intake, drawnM3, stepS);

        // The colloids count as soluble COD in the sewer. A mixed tank converts kτ / (1 + kτ) of them.
        double contact = FlocculationPerS * design.FlocculatorM3 * stepS / degritted.VolumeM3;
        double flocsG = Math.Min(ColloidShareOfCod * degritted.CodG, degritted.SolubleCodG) * contact / (1 + contact);
        flocculator += degritted - Parcel.Of(solubleCodG: flocsG) + Parcel.OfParticles(flocsG, 0);
        Parcel flocculated = flocculator.Part(degritted.VolumeM3);
        flocculator -= flocculated;
        (Parcel clarified, Parcel sludge) = settler.Pass(flocculated, drawnM3, stepS);
        return (clarified, sludge + grit);
    }

    private static Takacs Settling(double speedMaxMPerHour, double speedMPerHour) =>
        new(24 * speedMaxMPerHour, 24 * speedMPerHour, 0.00286, 0.00576);
}
