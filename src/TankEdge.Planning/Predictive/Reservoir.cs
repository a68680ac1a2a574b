namespace TankEdge.Planning.Predictive;

/// <summary>
/// One slice of a tank's volume. Lower slices cost less to fill and add more flow, so they fill first.
/// </summary>
/// <param name="FlowM3sPerM3">The outlet capacity that each m³ in it adds.</param>
internal readonly record struct Layer(double VolumeM3, double FlowM3sPerM3, LayerCost Cost);

/// <summary>What a m³ in a layer costs, in m³ of overflow.</summary>
/// <param name="PerShower">If an unforeseen shower comes.</param>
/// <param name="AtHorizon">If it is still there at the end.</param>
internal readonly record struct LayerCost(double PerHour, double PerShower = 0, double AtHorizon = 0);

/// <summary>A node as the programme sees it.</summary>
/// <param name="FlowWhenEmptyM3s">The outlet's capacity before any layer adds to it.</param>
internal sealed record Reservoir(NodeModel Model, double FlowWhenEmptyM3s, Layer[] Layers, double SpillCost)
{
    public double CapacityM3 { get; } = Layers.Sum(layer => layer.VolumeM3);

    public double FlowM3sAt(double volumeM3)
    {
        double flowM3s = FlowWhenEmptyM3s;
        foreach (Layer layer in Layers)
        {
            flowM3s += layer.FlowM3sPerM3 * Math.Clamp(volumeM3, 0, layer.VolumeM3);
            volumeM3 -= layer.VolumeM3;
        }

        return flowM3s;
    }
}
