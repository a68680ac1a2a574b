namespace TankEdge.Process.Plant;

/// <param name="KlaPerDay">The aeration; with a set point, the most.</param>
internal sealed record ReactorDesign(double VolumeM3, double KlaPerDay, double? OxygenSetPointGM3 = null);

/// <summary>Reactors in series and a settler. Both recycles enter the first reactor. The defaults are BSM1's.</summary>
internal sealed record PlantDesign
{
    public IReadOnlyList<ReactorDesign> Reactors { get; init; } =
    [new(1000, 0), new(1000, 0), new(1333, 240), new(1333, 240), new(1333, 84)];

    public double InternalRecycleM3PerDay { get; init; } = 55_338;

    public double ReturnSludgeM3PerDay { get; init; } = 18_446;

    public double WasteSludgeM3PerDay { get; init; } = 385;

    public double SettlerAreaM2 { get; init; } = 1500;

    public double SettlerDepthM { get; init; } = 4;

    /// <summary>How fast the sludge settles, over BSM1's speed at the same concentration.</summary>
    public double Settling { get; init; } = 1;

    /// <summary>The share of the particles that a primary clarifier takes out.</summary>
    public double PrimaryRemoval { get; init; }

    /// <summary>A day's liquor from the sludge's digestion, which enters the first reactor evenly.</summary>
    public Parcel ReturnLiquorDay { get; init; }

    /// <summary>Readily degradable COD that is dosed into the first reactor.</summary>
    public double CarbonGPerDay { get; init; }

    /// <summary>Above this inflow the plant runs as in wet weather.</summary>
    public double WetAboveM3PerDay { get; init; } = double.PositiveInfinity;

    /// <summary>In dry weather the blowers run and rest in turn, so that one tank nitrifies and denitrifies.</summary>
    public AerationCycle? DryAeration { get; init; }

    /// <summary>
    /// The return sludge as a share of the inflow in dry weather, where that is more than the fixed flow.
    /// </summary>
    public double DryReturnShare { get; init; }

    public double WetReturnShare { get; init; }

    public EffluentLimits Limits { get; init; } = new();

    public double ReturnSludgeM3PerDayAt(double inflowM3PerDay) =>
        Math.Max(
            ReturnSludgeM3PerDay,
            inflowM3PerDay * (inflowM3PerDay > WetAboveM3PerDay ? WetReturnShare : DryReturnShare)
        );
}

/// <param name="OxygenGM3">The set point while the blowers run.</param>
internal sealed record AerationCycle(double OnS, double OffS, double OxygenGM3);

/// <summary>In g/m³. The defaults are BSM1's.</summary>
internal sealed record EffluentLimits(
    double Solids = 30,
    double Cod = 100,
    double Bod = 10,
    double Nitrogen = 18,
    double Ammonium = 4
);
