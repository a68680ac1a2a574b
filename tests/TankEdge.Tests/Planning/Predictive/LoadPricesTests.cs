using TankEdge.Planning.Observers;
using TankEdge.Planning.Predictive;
using TankEdge.Process;

namespace TankEdge.Tests.Planning.Predictive;

public sealed class LoadPricesTests
{
    [Fact]
    public void A_price_is_the_concentration_over_the_mean_to_the_nearest_rung()
    {
        // 300 and 100 mg/L are 1.5 and 0.5 times their mean. The nearest powers of 1.15 are the third and minus fifth.
        Parcel[] held = [Parcel.Of(10, solubleCodG: 3000), Parcel.Of(10, solubleCodG: 1000), default];
        double[] prices = LoadPrices.PricesOf(
            new Prospect(
                held,
                [
                    [default],
                    [default],
                    [default],
                ],
                new Parcel[3]
            )
        );
        Assert.Equal([1.521, 0.497, 1], prices.Select(price => Math.Round(price, 3)));
    }
}
