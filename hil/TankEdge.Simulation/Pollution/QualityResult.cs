namespace TankEdge.Simulation.Pollution;

/// <summary>The pollutants of a run. The property names here and below are those of the command line's JSON.</summary>
public sealed record QualityResult
{
    /// <summary>All overflows and the plant's bypass, as if they were one.</summary>
    public required DischargeResult Overflow { get; init; }

    public required IReadOnlyDictionary<string, DischargeResult> Locations { get; init; }

    public WorksResult? StormwaterWorks { get; init; }

    public PlantResult? Plant { get; init; }

    public RiverResult? River { get; init; }

    /// <summary>
    /// What is unaccounted for from the sewers' inlets to the end of the last block, as a share of what entered.
    /// </summary>
    public required BalanceErrors BalanceErrors { get; init; }
}

public sealed record BalanceErrors(double Water, double Cod, double Nitrogen);

/// <summary>Saagi's seven criteria, as totals of the run: those of a year's run are his yearly figures.</summary>
/// <param name="Events">Discharges less than an hour apart are one.</param>
/// <param name="CountedSpills">By England's 12/24 method.</param>
/// <param name="QualityIndexKgPerDay">The loads, weighted as in the plant's index.</param>
/// <param name="ExceedanceDays">The time above 30 g/m³ of solids, 5 of TKN and 0.5 of phosphate.</param>
/// <param name="HourlyPeakMgL">The highest concentration that is kept up for a whole hour.</param>
public sealed record DischargeResult(
    long Events,
    long CountedSpills,
    double Days,
    double VolumeM3,
    Loads LoadsKg,
    double QualityIndexKgPerDay,
    WatchedPollutants ExceedanceDays,
    WatchedPollutants HourlyPeakMgL
);

public sealed record Loads(
    double Cod,
    double Bod5,
    double Tss,
    double Tkn,
    double Ammonium,
    double Nitrate,
    double Phosphate
);

public sealed record WatchedPollutants(double Tss, double Tkn, double Phosphate);

/// <param name="Clarified">What the works release into the river.</param>
public sealed record WorksResult(DischargeResult Clarified, double SandInKg, double SandCaughtKg);

public sealed record PlantResult
{
    public required double EffluentM3PerDay { get; init; }

    /// <summary>
    /// Means weighted by flow, in g/m³: the states of ASM1 by their symbols, and TSS, COD, BOD5, TKN and TN.
    /// </summary>
    public required IReadOnlyDictionary<string, double> Effluent { get; init; }

    public required double QualityIndexKgPerDay { get; init; }

    /// <summary>For each of the effluent's limits, the share of the time above it.</summary>
    public required IReadOnlyDictionary<string, double> ViolationShares { get; init; }

    public required double AmmoniumPeakMgL { get; init; }

    public required double AerationKwhPerDay { get; init; }

    public required double PumpingKwhPerDay { get; init; }

    public required double MixingKwhPerDay { get; init; }

    /// <summary>Wasted activated sludge, and the change in what the plant holds.</summary>
    public required double SludgeKgPerDay { get; init; }
}

/// <summary>The worst moment in any tank of the river.</summary>
public sealed record RiverResult(RiverExtreme OxygenMin, RiverExtreme AmmoniumPeak, RiverExtreme FreeAmmoniaPeak);

public sealed record RiverExtreme(double MgL, string Reach, DateTime Time);
