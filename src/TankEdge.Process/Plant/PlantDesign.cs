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

    /// <summary>The share of the particles that a primary clarifier takes out.</summary>
    public double PrimaryRemoval { get; init; }

    public double PumpingKwhPerDay =>
        (0.004 * InternalRecycleM3PerDay) + (0.008 * ReturnSludgeM3PerDay) + (0.05 * WasteSludgeM3PerDay);
}
