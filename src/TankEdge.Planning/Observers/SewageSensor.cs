using TankEdge.Process;
using TankEdge.Process.Influent;
using TankEdge.Process.Sewer;

namespace TankEdge.Planning.Observers;

/// <summary>What sewage holds in dry weather, and how rain changes that.</summary>
internal sealed record SewageSettings
{
    /// <summary>One m³.</summary>
    public Parcel Dry { get; init; } = SewageCalendar.PersonDay * (1 / SewageCalendar.PersonDay.VolumeM3);

    public InfluentParameters Ammonium { get; init; } = InfluentParameters.Ammonium;

    public InfluentParameters Cod { get; init; } = InfluentParameters.Cod;

    /// <summary>If set, sewage, runoff and street dirt are followed apart, in place of the influent model.</summary>
    public WashOffSettings? WashOff { get; init; }

    /// <summary>
    /// A m³ of sewage with so much COD and ammonium. Solids follow the COD, and the other nitrogen the ammonium.
    /// </summary>
    public Parcel With(double codGM3, double ammoniumGM3)
    {
        double cod = codGM3 / Dry.CodG;
        double nitrogen = ammoniumGM3 / Dry.AmmoniumG;
        return Parcel.Of(
            1,
            Dry.SolubleCodG * cod,
            Dry.ParticulateCodG * cod,
            ammoniumGM3,
            Dry.OrganicNitrogenG * nitrogen
        );
    }
}

/// <summary>A soft sensor on Langeveld's influent model, which knows dilution from the flow and the level.</summary>
internal sealed class SewageSensor(SewageSettings settings) : ISewageSensor
{
    private readonly InfluentModel ammonium = new(settings.Ammonium);
    private readonly InfluentModel cod = new(settings.Cod);
    private double dryM3s;

    // A m³ of what comes on top of the dry-weather flow.
    private Parcel storm = Parcel.Of(1);

    public Parcel Follow(double stepS, LocalInflow inflow)
    {
        (double flowM3s, double dryFlowM3s, double? filling, _) = inflow;
        Parcel perS =
            settings.With(
                cod.Step(stepS, flowM3s, dryFlowM3s, settings.Dry.CodG, filling),
                ammonium.Step(stepS, flowM3s, dryFlowM3s, settings.Dry.AmmoniumG, filling)
            ) * flowM3s;
        dryM3s = dryFlowM3s;
        storm = flowM3s > 2 * dryM3s ? (perS - (settings.Dry * dryM3s)) * (1 / (flowM3s - dryM3s)) : Parcel.Of(1);
        return perS;
    }

    public Parcel[] Expect(double[] volumesM3, double[] stepsS) => [.. volumesM3.Zip(stepsS, Expect)];

    // The dry weather's sewage, and storm water as it is now.
    private Parcel Expect(double volumeM3, double stepS)
    {
        double dryM3 = Math.Min(volumeM3, dryM3s * stepS);
        return (settings.Dry * dryM3) + (storm * (volumeM3 - dryM3));
    }
}
