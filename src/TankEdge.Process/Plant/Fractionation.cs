using static TankEdge.Process.Plant.Asm1;

namespace TankEdge.Process.Plant;

/// <summary>
/// Splits sewage into the states of ASM1 as the BSM2 influent generator does, keeping its COD and nitrogen.
/// </summary>
internal static class Fractionation
{
    private const double InertSolubleMaxGM3 = 30;
    private const double InertShare = 0.182;
    private const double HeterotrophShare = 0.1;
    private const double AlkalinityMolM3 = 7;

    public static void Split(Parcel sewage, Span<double> gramsPerM3)
    {
        gramsPerM3.Clear();
        if (sewage.VolumeM3 <= 0)
            return;
        Parcel unit = sewage * (1 / sewage.VolumeM3);
        gramsPerM3[InertSoluble] = Math.Min(unit.SolubleCodG, InertSolubleMaxGM3);
        gramsPerM3[Substrate] = unit.SolubleCodG - gramsPerM3[InertSoluble];

        // Inerts and biomass hold nitrogen. Where the sewage has too little, their COD counts as substrate instead.
        double wantedG =
            unit.ParticulateCodG * ((InertShare * NitrogenInInerts) + (HeterotrophShare * NitrogenInBiomass));
        double boundG = Math.Min(wantedG, unit.OrganicNitrogenG);
        double affordedG = wantedG > 0 ? unit.ParticulateCodG * boundG / wantedG : 0;
        gramsPerM3[InertParticulate] = InertShare * affordedG;
        gramsPerM3[Heterotrophs] = HeterotrophShare * affordedG;
        gramsPerM3[SlowSubstrate] = unit.ParticulateCodG - ((InertShare + HeterotrophShare) * affordedG);
        gramsPerM3[SolubleNitrogen] = Parcel.DissolvedNitrogenShare * (unit.OrganicNitrogenG - boundG);
        gramsPerM3[ParticulateNitrogen] = (1 - Parcel.DissolvedNitrogenShare) * (unit.OrganicNitrogenG - boundG);
        gramsPerM3[Ammonium] = unit.AmmoniumG;
        gramsPerM3[Nitrate] = unit.NitrateG;
        gramsPerM3[Alkalinity] = AlkalinityMolM3;
    }
}
