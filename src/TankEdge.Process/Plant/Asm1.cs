namespace TankEdge.Process.Plant;

/// <summary>
/// The states of Activated Sludge Model No. 1, by their index in a span, and the sums that a laboratory measures.
/// </summary>
internal static class Asm1
{
    public const int InertSoluble = 0;
    public const int Substrate = 1;
    public const int InertParticulate = 2;
    public const int SlowSubstrate = 3;
    public const int Heterotrophs = 4;
    public const int Autotrophs = 5;
    public const int DecayProducts = 6;
    public const int Oxygen = 7;
    public const int Nitrate = 8;
    public const int Ammonium = 9;
    public const int SolubleNitrogen = 10;
    public const int ParticulateNitrogen = 11;
    public const int Alkalinity = 12;
    public const int Count = 13;

    public const double NitrogenInBiomass = 0.08;
    public const double NitrogenInInerts = 0.06;
    public const double InertShareOfBiomass = 0.08;

    /// <summary>BOD₅ as a share of the degradable COD.</summary>
    public const double BodOfEffluent = 0.25;
    public const double BodOfSewage = 0.65;

    public static IReadOnlyList<string> Symbols { get; } =
    ["S_I", "S_S", "X_I", "X_S", "X_BH", "X_BA", "X_P", "S_O", "S_NO", "S_NH", "S_ND", "X_ND", "S_ALK"];

    public static ReadOnlySpan<int> Solubles =>
        [InertSoluble, Substrate, Oxygen, Nitrate, Ammonium, SolubleNitrogen, Alkalinity];

    public static ReadOnlySpan<int> Particulates =>
        [InertParticulate, SlowSubstrate, Heterotrophs, Autotrophs, DecayProducts, ParticulateNitrogen];

    public static double Solids(ReadOnlySpan<double> state) => Parcel.SolidsPerCod * ParticulateCod(state);

    public static double Cod(ReadOnlySpan<double> state) =>
        state[InertSoluble] + state[Substrate] + ParticulateCod(state);

    public static double Bod(ReadOnlySpan<double> state, double share) =>
        share * (state[Substrate] + state[SlowSubstrate] + ((1 - InertShareOfBiomass) * Biomass(state)));

    public static double Tkn(ReadOnlySpan<double> state) =>
        state[Ammonium] + state[SolubleNitrogen] + NitrogenInSolids(state);

    public static double NitrogenInSolids(ReadOnlySpan<double> state) =>
        state[ParticulateNitrogen]
        + (NitrogenInBiomass * Biomass(state))
        + (NitrogenInInerts * (state[InertParticulate] + state[DecayProducts]));

    /// <summary>The benchmarks' pollution units, in the unit of the states.</summary>
    public static double PollutionUnits(ReadOnlySpan<double> state, double bodShare) =>
        (2 * Solids(state)) + Cod(state) + (30 * Tkn(state)) + (10 * state[Nitrate]) + (2 * Bod(state, bodShare));

    public static Content ContentOf(ReadOnlySpan<double> gramsPerM3, double volumeM3) =>
        new(
            volumeM3,
            volumeM3 * (Cod(gramsPerM3) - gramsPerM3[Oxygen] + (Content.CodOfNitrate * gramsPerM3[Nitrate])),
            volumeM3 * (Tkn(gramsPerM3) + gramsPerM3[Nitrate])
        );

    private static double Biomass(ReadOnlySpan<double> state) => state[Heterotrophs] + state[Autotrophs];

    private static double ParticulateCod(ReadOnlySpan<double> state) =>
        state[InertParticulate] + state[SlowSubstrate] + Biomass(state) + state[DecayProducts];
}
