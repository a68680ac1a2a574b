namespace TankEdge.Process.River;

/// <summary>
/// The states and stoichiometry of River Water Quality Model No. 1, without consumers, sorption, calcite or pH. Each
/// row follows from the organic matter's make-up and the yields. Its COD balance stands for those of carbon, hydrogen,
/// oxygen and charge, which bicarbonate, protons and water close without affecting any rate.
/// </summary>
internal static class Rwqm1
{
    public const int Substrate = 0;
    public const int InertSoluble = 1;
    public const int Ammonium = 2;
    public const int Nitrite = 3;
    public const int Nitrate = 4;
    public const int Phosphate = 5;
    public const int Oxygen = 6;
    public const int Heterotrophs = 7;
    public const int AmmoniaOxidisers = 8;
    public const int NitriteOxidisers = 9;
    public const int Algae = 10;
    public const int SlowSubstrate = 11;
    public const int InertParticulate = 12;
    public const int Count = 13;

    /// <summary>A last column of the rows only: the gas leaves the water.</summary>
    public const int NitrogenGas = 13;

    private static readonly Matter Degradable = Organic(0.57, 0.08, 0.28, 0.06, 0.01);
    private static readonly Matter Inert = Organic(0.61, 0.07, 0.28, 0.03, 0.01);
    private static readonly Matter Bacteria = Organic(0.52, 0.08, 0.25, 0.12, 0.03);

    private static readonly Matter[] Matters =
    [
        Degradable,
        Inert,
        new(0, 1, 0),
        new(Content.CodOfNitrite, 1, 0),
        new(Content.CodOfNitrate, 1, 0),
        new(0, 0, 1),
        new(-1, 0, 0),
        Bacteria,
        Bacteria,
        Bacteria,
        Organic(0.36, 0.07, 0.5, 0.06, 0.01),
        Degradable,
        Inert,
        new(Content.CodOfNitrogenGas, 1, 0),
    ];

    /// <summary>The model's processes 1a, 1b, 2, 3a, 3b, 4 to 8, 9a, 9b, 10, 11 and 15.</summary>
    public static double[][] Rows { get; } =
    [
        Row(Ammonium, Oxygen, (Heterotrophs, 1), (Substrate, -1 / 0.6)),
        Row(Nitrate, Oxygen, (Heterotrophs, 1), (Substrate, -1 / 0.6)),
        Respiration(Heterotrophs),
        Row(Nitrate, Nitrite, (Heterotrophs, 1), (Substrate, -1 / 0.5)),
        Row(Nitrite, NitrogenGas, (Heterotrophs, 1), (Substrate, -1 / 0.3)),
        Row(Nitrate, NitrogenGas, (Heterotrophs, -1), (InertParticulate, 0.2), (Ammonium, 0.12 - (0.2 * 0.03))),
        Row(Nitrite, Oxygen, (AmmoniaOxidisers, 1), (Ammonium, -1 / 0.13)),
        Respiration(AmmoniaOxidisers),
        Row(Nitrate, Oxygen, (NitriteOxidisers, 1), (Nitrite, -1 / 0.03)),
        Respiration(NitriteOxidisers),
        Row(Ammonium, Oxygen, (Algae, 1)),
        Row(Nitrate, Oxygen, (Algae, 1)),
        Respiration(Algae),
        Row(Ammonium, Oxygen, (Algae, -1), (SlowSubstrate, 0.62 * 0.8), (InertParticulate, 0.62 * 0.2)),
        Row(Ammonium, Oxygen, (SlowSubstrate, -1), (Substrate, 1)),
    ];

    public static double NitrogenIn(int state) => Matters[state].Nitrogen;

    public static Content ContentOf(ReadOnlySpan<double> grams, double volumeM3)
    {
        double codG = 0;
        double nitrogenG = 0;
        for (int state = 0; state < Count; state++)
        {
            codG = codG + (grams[state] * Matters[state].Cod);
            nitrogenG = nitrogenG + (grams[state] * Matters[state].Nitrogen);
        }

        return new Content(volumeM3, codG, nitrogenG);
    }

    private static Matter Organic(double carbon, double hydrogen, double oxygen, double nitrogen, double phosphorus)
    {
        double cod =
            32 * ((carbon / 12) + (hydrogen / 4) - (oxygen / 32) - (3 * nitrogen / 56) + (5 * phosphorus / 124));
        return new Matter(1, nitrogen / cod, phosphorus / cod, cod);
    }

    private static double[] Respiration(int organism) => Row(Ammonium, Oxygen, (organism, -1), (InertParticulate, 0.2));

    /// <summary>Two species close the balances of COD and nitrogen, and phosphate that of phosphorus.</summary>
    /// <param name="given">In g of dry matter or of nitrogen. The row is scaled to one unit of the first.</param>
    private static double[] Row(int first, int second, params (int State, double Grams)[] given)
    {
        double[] row = new double[Count + 1];
        foreach ((int state, double grams) in given)
            row[state] = grams * Matters[state].UnitsPerGram / Matters[given[0].State].UnitsPerGram;
        double Sum(Func<Matter, double> of) => row.Zip(Matters, (amount, matter) => amount * of(matter)).Sum();
        double cod = Sum(matter => matter.Cod);
        double nitrogen = Sum(matter => matter.Nitrogen);
        Matter one = Matters[first];
        Matter other = Matters[second];
        double determinant = (one.Cod * other.Nitrogen) - (other.Cod * one.Nitrogen);
        row[Phosphate] = -Sum(matter => matter.Phosphorus);
        row[first] = ((other.Cod * nitrogen) - (other.Nitrogen * cod)) / determinant;
        row[second] = ((one.Nitrogen * cod) - (one.Cod * nitrogen)) / determinant;
        return row;
    }

    /// <summary>What one unit of a state holds.</summary>
    private sealed record Matter(double Cod, double Nitrogen, double Phosphorus, double UnitsPerGram = 1);
}
