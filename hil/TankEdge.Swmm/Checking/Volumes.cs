using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Checking;

/// <summary>What has entered and left a model over some time.</summary>
/// <param name="LostM3">By node, as in <see cref="ModelState.LostM3"/>.</param>
internal sealed record Volumes(double InflowM3, double OverflowM3, double TreatedM3, double[] LostM3)
{
    // A difference in a small volume is measured against this share of the inflow instead.
    private const double InflowShare = 0.2;

    // The locations together count for less than a total does.
    private const double LocationWeight = 0.5;

    public double[] TotalsM3 => [InflowM3, OverflowM3, TreatedM3];

    public static Volumes Of(double inflowM3, double[] lostM3, IEnumerable<Outfall> plants)
    {
        double treatedM3 = plants.Sum(plant => lostM3[plant.Index]);
        return new Volumes(inflowM3, lostM3.Sum() - treatedM3, treatedM3, [.. lostM3]);
    }

    public static Volumes Of(ModelState state, IEnumerable<Outfall> plants) =>
        Of(state.EnteredM3.Sum(), state.LostM3, plants);

    public Volumes Since(Volumes earlier) =>
        new(
            InflowM3 - earlier.InflowM3,
            OverflowM3 - earlier.OverflowM3,
            TreatedM3 - earlier.TreatedM3,
            [.. LostM3.Zip(earlier.LostM3, (now, then) => now - then)]
        );

    /// <summary>
    /// How far inflow, overflow and treated are above SWMM's, as shares. At 0.1 a volume is off by 10 %, or by 2 % of
    /// the inflow if that is more.
    /// </summary>
    public double[] ErrorsAgainst(Volumes swmm) =>
        [.. TotalsM3.Zip(swmm.TotalsM3, (ownM3, swmmM3) => (ownM3 - swmmM3) / swmm.ScaleM3(swmmM3))];

    public double WorstErrorAgainst(Volumes swmm) => ErrorsAgainst(swmm).Max(Math.Abs);

    /// <summary>The errors of the totals, and then those of the locations.</summary>
    public double[] ResidualsAgainst(Volumes swmm) =>
        [
            .. ErrorsAgainst(swmm),
            .. LostM3.Zip(swmm.LostM3, (ownM3, swmmM3) =>
                LocationWeight * (ownM3 - swmmM3) / swmm.ScaleM3(Math.Max(swmmM3, swmm.OverflowM3))
            ),
        ];

    public double MisfitAgainst(Volumes swmm) => Math.Sqrt(ResidualsAgainst(swmm).Sum(error => error * error));

    private double ScaleM3(double volumeM3) => Math.Max(Math.Max(Math.Abs(volumeM3), InflowShare * InflowM3), 1);
}
