using TankEdge.Process.Influent;

namespace TankEdge.Calibration.Influent;

/// <summary>A parameter that can be fitted, by its key under <c>control.sewage</c>.</summary>
/// <param name="Max">Where the search ends.</param>
/// <param name="ShownBy">The classes of event in which it has an effect.</param>
internal sealed record InfluentKey(
    string Name,
    double Max,
    InfluentEvent[] ShownBy,
    Func<InfluentParameters, double> Get,
    Func<InfluentParameters, double, InfluentParameters> Set
)
{
    private static readonly InfluentEvent[] Storms = [InfluentEvent.Medium, InfluentEvent.Large];

    private static readonly InfluentKey[] Dilution =
    [
        new(
            "largeDilution",
            2,
            [InfluentEvent.Large],
            all => all.LargeDilution,
            (all, value) => all with { LargeDilution = value }
        ),
        new(
            "largeOnsetS",
            36_000,
            [InfluentEvent.Large],
            all => all.LargeOnsetS,
            (all, value) => all with { LargeOnsetS = value }
        ),
        new(
            "mediumDilution",
            2,
            [InfluentEvent.Medium],
            all => all.MediumDilution,
            (all, value) => all with { MediumDilution = value }
        ),
        new(
            "mediumOnsetS",
            36_000,
            [InfluentEvent.Medium],
            all => all.MediumOnsetS,
            (all, value) => all with { MediumOnsetS = value }
        ),
    ];

    private static readonly InfluentKey[] Flush =
    [
        new("flushPeakMgL", 2000, Storms, all => all.FlushPeakGM3, (all, value) => all with { FlushPeakGM3 = value }),
        new(
            "flushFallMgLPerSecond",
            10,
            Storms,
            all => all.FlushFallGM3S,
            (all, value) => all with { FlushFallGM3S = value }
        )
        {
            RateMin = 0.001,
        },
    ];

    // A rate is sampled by its logarithm, from this. Otherwise nearly all of its range would mean "at once", and chains
    // stay there.
    private double? RateMin { get; init; }

    /// <summary>
    /// The ranges are those of the paper's table 1, but COD's rates reach further, as small catchments need.
    /// </summary>
    public static InfluentKey[] Of(InfluentPollutant pollutant) =>
        pollutant == InfluentPollutant.Cod ? [.. Dilution, .. Rates(0.3), .. Flush] : [.. Dilution, .. Rates(0.01)];

    /// <summary>In the sampler's scale.</summary>
    public Parameter StartingAt(InfluentParameters start) =>
        new(Name, ToSampled(0), ToSampled(Max), ToSampled(Get(start)));

    public double FromSampled(double sampled) => RateMin is null ? sampled : Math.Exp(sampled);

    private static InfluentKey[] Rates(double max) =>
        [
            new(
                "recoveryMgLPerSecond",
                max,
                Storms,
                all => all.RecoveryGM3S,
                (all, value) => all with { RecoveryGM3S = value }
            )
            {
                RateMin = 1e-5,
            },
            new(
                "smallRateMgLPerSecond",
                max,
                [InfluentEvent.Small],
                all => all.SmallRateGM3S,
                (all, value) => all with { SmallRateGM3S = value }
            )
            {
                RateMin = 1e-5,
            },
        ];

    private double ToSampled(double value) => RateMin is { } min ? Math.Log(Math.Max(value, min)) : value;
}
