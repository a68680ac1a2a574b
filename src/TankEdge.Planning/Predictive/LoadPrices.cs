using TankEdge.Core.Networks;
using TankEdge.Planning.Observers;
using TankEdge.Process;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// Turns the programme's m³ into COD. Mixing is not linear, so each node's water gets one price for a whole plan: its
/// concentration over the network's mean.
/// </summary>
internal sealed class LoadPrices(Network network, PredictiveSettings settings)
{
    private const double PriceMin = 0.2;
    private const double PriceMax = 5;

    // Prices move in steps, since each change of costs slows the next solve.
    private const double RungRatio = 1.15;

    private readonly InterceptorObserver observer = new(network, settings);

    /// <summary>
    /// What a tank sends now has its present concentration, and makes room for water that is yet to come. So the mean
    /// of the two concentrations counts.
    /// </summary>
    public static double[] PricesOf(Prospect prospect)
    {
        (double VolumeM3, double CodGM3)[] waters =
        [
            .. prospect.Storms.Select(
                (storm, node) =>
                {
                    Parcel soon = prospect.Held[node] + prospect.Inflows[node][0];
                    Parcel all = prospect.Held[node] + Parcel.Sum(prospect.Inflows[node]) + storm;
                    return (all.VolumeM3, (CodGM3(all) + CodGM3(soon.VolumeM3 > 1e-6 ? soon : all)) / 2);
                }
            ),
        ];
        double meanGM3 = waters.Sum(at => at.VolumeM3 * at.CodGM3) / waters.Sum(at => at.VolumeM3);
        return [.. waters.Select(at => meanGM3 > 0 && at.VolumeM3 > 0 ? OnLadder(at.CodGM3 / meanGM3) : 1)];
    }

    /// <summary>Call once in each planning step.</summary>
    public void Update(NetworkState state, IReadOnlyList<NodeModel> models) => observer.Update(state, models);

    /// <summary>By node, with the plant last.</summary>
    public double[] Prices(NetworkState state, Horizon horizon)
    {
        double[] prices = PricesOf(observer.LookAhead(state, horizon));

        // A cheaper overflow at the plant would have dirty tanks send their excess there.
        double dearest = prices.Max();
        if (network.IndexOf(settings.Plant.TankId ?? "") is >= 0 and var inlet)
            prices[inlet] = dearest;
        return [.. prices, dearest];
    }

    private static double CodGM3(Parcel water) => water.VolumeM3 > 0 ? water.CodG / water.VolumeM3 : 0;

    private static double OnLadder(double price) =>
        Math.Pow(RungRatio, Math.Round(Math.Log(Math.Clamp(price, PriceMin, PriceMax), RungRatio)));
}
