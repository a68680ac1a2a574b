using TankEdge.Process.Plant;

namespace TankEdge.Process.Stormwater;

/// <summary>
/// A settling basin of ten layers that works by overflow. It starts full of clean water, and stays full.
/// </summary>
/// <param name="feedLayer">Counted from 0 at the top.</param>
internal sealed class LayeredBasin(double volumeM3, double depthM, int feedLayer, Takacs settling)
{
    private readonly double layerM3 = volumeM3 / Takacs.Layers;
    private readonly Parcel[] layers = [.. Enumerable.Repeat(Parcel.Of(volumeM3 / Takacs.Layers), Takacs.Layers)];

    public Parcel Held => Parcel.Sum(layers);

    /// <param name="drawnM3">The sludge that is drawn from the bottom, no more than the feed.</param>
    public (Parcel Clarified, Parcel Sludge) Pass(Parcel feed, double drawnM3, double stepS)
    {
        double sweptM3 = settling.SpeedMaxMPerDay * stepS / 86400 * volumeM3 / depthM;
        int steps = (int)Math.Ceiling((feed.VolumeM3 + sweptM3) / (0.9 * layerM3));
        double up = (feed.VolumeM3 - drawnM3) / steps / layerM3;
        double down = drawnM3 / steps / layerM3;
        Span<double> solidsGM3 = stackalloc double[Takacs.Layers];
        Span<double> fluxes = stackalloc double[Takacs.Layers];
        Span<Parcel> arriving = stackalloc Parcel[Takacs.Layers + 2];
        Parcel clarified = default;
        Parcel sludge = default;
        for (int step = 0; step < steps; step++)
        {
            for (int layer = 0; layer < Takacs.Layers; layer++)
                solidsGM3[layer] = layers[layer].SolidsG / layerM3;
            settling.Fluxes(solidsGM3, feed.SolidsG / feed.VolumeM3, feedLayer, fluxes);

            // The first and last places stand for the overflow and the sludge draw.
            arriving.Clear();
            arriving[feedLayer + 1] = feed * (1.0 / steps);
            for (int layer = 0; layer < Takacs.Layers; layer++)
            {
                double sinks =
                    solidsGM3[layer] > 0
                        ? fluxes[layer] / solidsGM3[layer] * stepS / steps / 86400 * Takacs.Layers / depthM
                        : 0;
                Parcel rising = layers[layer] * (layer <= feedLayer ? up : 0);
                Parcel falling = (layers[layer] * (layer >= feedLayer ? down : 0)) + (layers[layer].Particles * sinks);
                arriving[layer] += rising;
                arriving[layer + 2] += falling;
                layers[layer] -= rising + falling;
            }

            for (int layer = 0; layer < Takacs.Layers; layer++)
                layers[layer] += arriving[layer + 1];
            clarified = clarified + arriving[0];
            sludge = sludge + arriving[^1];
        }

        return (clarified, sludge);
    }
}
