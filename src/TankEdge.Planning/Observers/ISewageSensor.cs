using TankEdge.Process;

namespace TankEdge.Planning.Observers;

/// <summary>What a node's own catchments sent in the latest step.</summary>
/// <param name="DryM3s">What the network file has them send at this hour in dry weather.</param>
/// <param name="Filling">The node's; null if it is unknown.</param>
/// <param name="IsDryWeather">The gauges have had no rain for hours.</param>
internal readonly record struct LocalInflow(double FlowM3s, double DryM3s, double? Filling, bool IsDryWeather);

/// <summary>A soft sensor for what the catchments of one node send to it.</summary>
internal interface ISewageSensor
{
    /// <summary>Returns the inflow per second.</summary>
    Parcel Follow(double stepS, LocalInflow inflow);

    /// <summary>What the inflows of the coming steps will hold.</summary>
    Parcel[] Expect(double[] volumesM3, double[] stepsS);
}
