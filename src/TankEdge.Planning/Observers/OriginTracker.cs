using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Planning.Predictive;
using TankEdge.Process;

namespace TankEdge.Planning.Observers;

/// <summary>
/// Follows the <see cref="Origins"/> of the water through mixed tanks and pipes to wherever there is a probe, and
/// learns their strengths there. One probe at the plant's inlet thus corrects the soft sensors of all tanks.
/// </summary>
internal sealed class OriginTracker
{
    // How far the first guesses may be off, as shares. Nothing is known of how the dirt divides among its kinds.
    private const double SewageDoubt = 0.3;
    private const double RunoffDoubt = 1;
    private const double DirtDoubt = 2;

    private static readonly double[] NoDirt = new double[Origins.DirtKinds];

    private readonly Network network;
    private readonly SewageSettings sewage;
    private readonly Strengths cod;
    private readonly Strengths ammonium;
    private readonly PipeTrack<Origins>[] pipes;
    private readonly (Origins Unit, double VolumeM3)[] held;

    /// <param name="areasM2">By node, the paved area of its own catchments.</param>
    public OriginTracker(Network network, double[] areasM2, SewageSettings sewage, WashOffSettings washOff)
    {
        this.network = network;
        this.sewage = sewage;
        cod = Guess(sewage.Dry.CodG, washOff.RunoffCodGM3, washOff.DirtGPerHa);
        ammonium = Guess(sewage.Dry.AmmoniumG, washOff.RunoffAmmoniumGM3, 0);
        pipes = [.. network.Nodes.Select(node => new PipeTrack<Origins>(node.TravelS))];
        held = [.. network.Nodes.Select(_ => (Origins.Of(1, 1, 0, NoDirt), 0.0))];
        Sensors = [.. areasM2.Select(areaM2 => new WashOffSensor(areaM2, washOff, this))];
    }

    /// <summary>By node.</summary>
    public IReadOnlyList<WashOffSensor> Sensors { get; }

    public Parcel ParcelOf(Origins water) =>
        water.VolumeM3 > 1e-12
            ? sewage.With(cod.GramsIn(water) / water.VolumeM3, ammonium.GramsIn(water) / water.VolumeM3)
                * water.VolumeM3
            : default;

    /// <summary>Call after the sensors have followed the span that ends now.</summary>
    public void Update(IReadOnlyList<TankReport?> reports, NetworkObserver water, double nowS, double spanS)
    {
        cod.Age(spanS);
        ammonium.Age(spanS);
        var arrivedPerS = new Origins[held.Length];
        foreach (int node in network.UpstreamFirst)
        {
            (Origins unit, double volumeM3) = held[node];
            Origins mixed = (unit * volumeM3) + ((arrivedPerS[node] + Sensors[node].PerS) * spanS);
            if (mixed.VolumeM3 > 1e-9)
            {
                unit = mixed * (1 / mixed.VolumeM3);
                if (reports[node]?.Probe(Input.Cod) is { } codGM3 and > 0 and < 1e5)
                    cod.Learn(unit, codGM3, spanS);
                if (reports[node]?.Probe(Input.Ammonium) is { } ammoniumGM3 and > 0 and < 1e4)
                    ammonium.Learn(unit, ammoniumGM3, spanS);
            }

            held[node] = (unit, water.VolumeM3Of(node));
            Origins deliveredPerS = pipes[node].Carry(unit * water.OutflowM3sOf(node), nowS, spanS);
            if (network.DownstreamOf(node) is >= 0 and var next)
                arrivedPerS[next] += deliveredPerS.Diluted(network.Nodes[node].Infiltration);
        }
    }

    private static Strengths Guess(double sewageGM3, double runoffGM3, double dirtGPerHa)
    {
        double[] dirt = [.. Enumerable.Repeat(dirtGPerHa / Origins.DirtKinds, Origins.DirtKinds)];
        return new Strengths(
            Origins.Of(0, sewageGM3, runoffGM3, dirt),
            Origins.Of(0, SewageDoubt * sewageGM3, RunoffDoubt * runoffGM3, [.. dirt.Select(kind => DirtDoubt * kind)])
        );
    }
}
