namespace TankEdge.Process.Influent;

/// <summary>
/// The parameters of Langeveld et al. (2017), a1 to a6 of their table 1. Their thresholds are given as multiples of the
/// dry flow, so that they suit a catchment of any size.
/// </summary>
public sealed record InfluentParameters
{
    /// <summary>Eindhoven Stad, table 2.</summary>
    public static InfluentParameters Ammonium { get; } =
        new()
        {
            LargeDilution = 0.95,
            LargeOnsetS = 123 * 60,
            MediumDilution = 0.82,
            MediumOnsetS = 115 * 60,
            RecoveryGM3S = 0.00025,
            SmallRateGM3S = 0.00059,
        };

    /// <summary>Eindhoven Stad, table 2.</summary>
    public static InfluentParameters Cod { get; } =
        new()
        {
            LargeDilution = 0.63,
            LargeOnsetS = 342 * 60,
            MediumDilution = 0.47,
            MediumOnsetS = 589 * 60,
            RecoveryGM3S = 0.00014,
            FlushPeakGM3 = 48,
            FlushFallGM3S = 0.19,
            SmallRateGM3S = 0.00017,
        };

    /// <summary>
    /// a1 of a large event. At 1 the load stays that of dry weather; below 1 the sewer's stocks add to it.
    /// </summary>
    public required double LargeDilution { get; init; }

    /// <summary>a2 of a large event: the time until dilution is complete.</summary>
    public required double LargeOnsetS { get; init; }

    /// <summary>a1 of a medium event.</summary>
    public required double MediumDilution { get; init; }

    /// <summary>a2 of a medium event.</summary>
    public required double MediumOnsetS { get; init; }

    /// <summary>a3: how fast the concentration returns after a medium or large event.</summary>
    public required double RecoveryGM3S { get; init; }

    /// <summary>a4: what the first flush adds at its start.</summary>
    public double FlushPeakGM3 { get; init; }

    /// <summary>a5: how fast the first flush falls off.</summary>
    public double FlushFallGM3S { get; init; }

    /// <summary>a6: how fast a small event dilutes, and how fast that is undone.</summary>
    public required double SmallRateGM3S { get; init; }

    /// <summary>The dilution and the return of a small event together.</summary>
    internal double SmallDurationS { get; init; } = 13 * 3600;

    /// <summary>The upper limit of dry weather, in dry flows. It stands for the paper's 95th percentile.</summary>
    internal double DryLimit { get; init; } = 1.2;

    /// <summary>An event counts once the volume above the limit is this much time of dry flow.</summary>
    internal double EventVolumeS { get; init; } = 7200;

    /// <summary>An event is over when the flow has kept within the limit for this long.</summary>
    internal double EventGapS { get; init; } = 3600;

    /// <summary>The flow above the limit, in dry flows, beyond which an event is medium: 4000 over 2500 m³/h.</summary>
    internal double MediumExcess { get; init; } = 1.6;

    /// <summary>The same for a large event, where no level is known: 0.7 mm/h of runoff, where medium is 0.2.</summary>
    internal double LargeExcess { get; init; } = 5.6;

    /// <summary>The share of the storage beyond which an event is large.</summary>
    internal double LargeFilling { get; init; } = 0.1;

    /// <summary>
    /// The return is never slower than one that would lead from zero to the dry concentration in this time.
    /// </summary>
    internal double RecoveryMaxS { get; init; } = 2 * 86400;
}
