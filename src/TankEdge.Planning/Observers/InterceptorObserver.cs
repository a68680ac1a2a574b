using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Planning.Forecasts;
using TankEdge.Planning.Predictive;
using TankEdge.Process;

namespace TankEdge.Planning.Observers;

/// <summary>By node, with the plant last: what it holds, and by step what will reach it whatever is decided.</summary>
/// <param name="Storms">Without the plant: what one more storm would bring from the node's own catchments.</param>
internal sealed record Prospect(Parcel[] Held, Parcel[][] Inflows, Parcel[] Storms);

/// <summary>
/// Follows COD and nitrogen with the water that <see cref="NetworkObserver"/> sees: from each catchment's soft sensor,
/// through mixed tanks, and as parcels down the pipes. A tank's own probes replace the estimate.
/// </summary>
internal sealed class InterceptorObserver
{
    // So long after rain, all that flows is sewage.
    private const double DryAfterS = 6 * 3600;

    // The storm that may follow the horizon.
    private const double StormMm = 6;
    private const double StormS = 6 * 3600;

    private readonly Network network;
    private readonly PredictiveSettings settings;
    private readonly NetworkObserver water;
    private readonly double[] areasM2;
    private readonly OriginTracker? origins;
    private readonly Track[] tracks;
    private double nowS;

    /// <param name="guess">Null lets the present rain die away.</param>
    public InterceptorObserver(Network network, PredictiveSettings settings, RainGuess? guess = null)
    {
        this.network = network;
        this.settings = settings;
        water = new NetworkObserver(network, settings, guess);
        var byNode = network.Catchments.ToLookup(catchment => catchment.DrainsTo);
        areasM2 = [.. network.Nodes.Select(node => byNode[node.Id].Sum(catchment => catchment.Surface.AreaM2))];
        SewageSettings sewage = settings.Sewage;
        origins = sewage.WashOff is { } washOff ? new OriginTracker(network, areasM2, sewage, washOff) : null;
        tracks =
        [
            .. network.Nodes.Select(
                (node, index) =>
                    new Track(origins is null ? new SewageSensor(sewage) : origins.Sensors[index], new PipeTrack(node))
                    {
                        Unit = sewage.Dry,
                    }
            ),
        ];
    }

    /// <summary>The mean of all the network's sewage in dry weather.</summary>
    public Parcel DryPerS => settings.Sewage.Dry * network.Catchments.Sum(catchment => catchment.DryFlowM3s);

    public ForecastSummary? Forecast => water.Forecast;

    public Parcel SentPerS(int node) => tracks[node].Unit * water.OutflowM3sOf(node);

    public void Update(NetworkState state, IReadOnlyList<NodeModel> models)
    {
        water.Update(state, models);
        double spanS = Math.Clamp(state.ElapsedS, 1, 86400);
        nowS += spanS;
        var arrivedPerS = new Parcel[tracks.Length];
        foreach (int node in network.UpstreamFirst)
        {
            Track track = tracks[node];
            TankReport? report = state.Reports[node];
            (double localM3s, double dryM3s) = water.LocalInflowOf(node);
            double? filling = network.Nodes[node].Tank is { } tank ? TankStatus.Filling(tank, report) : null;
            LocalInflow local = new(localM3s, dryM3s, filling, IsDryWeather: water.SinceRainS > DryAfterS);
            Parcel mixed =
                (track.Unit * track.VolumeM3) + ((arrivedPerS[node] + track.Sensor.Follow(spanS, local)) * spanS);
            track.Unit = mixed.VolumeM3 > 1e-9 ? mixed * (1 / mixed.VolumeM3) : track.Unit;
            double? codGM3 = report?.Probe(Input.Cod);
            double? ammoniumGM3 = report?.Probe(Input.Ammonium);
            if ((codGM3 ?? ammoniumGM3) is not null)
            {
                track.Unit = settings.Sewage.With(
                    Math.Clamp(codGM3 ?? track.Unit.CodG, 0, 1e5),
                    Math.Clamp(ammoniumGM3 ?? track.Unit.AmmoniumG, 0, 1e4)
                );
            }

            track.VolumeM3 = water.VolumeM3Of(node);
            Parcel deliveredPerS = track.Pipe.Pass(SentPerS(node), nowS, spanS);
            if (network.DownstreamOf(node) is >= 0 and var next)
                arrivedPerS[next] += deliveredPerS;
        }

        origins?.Update(state.Reports, water, nowS, spanS);
    }

    public Prospect LookAhead(NetworkState state, Horizon horizon)
    {
        Outlook local = water.LookAhead(horizon, state.Utc, withPipes: false);
        Parcel[][] inflows =
        [
            .. tracks.Select((track, node) => track.Sensor.Expect(local.InflowM3[node], horizon.StepsS)),
            new Parcel[horizon.Count],
        ];
        for (int node = 0; node < tracks.Length; node++)
        {
            double laterS = network.Nodes[node].TravelS - nowS;
            foreach ((double fromS, double toS, Parcel perS) in tracks[node].Pipe.Discharges)
            {
                foreach ((int step, double share) in horizon.Spread(fromS + laterS, toS + laterS))
                {
                    inflows[local.Below(node)][step] +=
                        PipeTrack.Diluted(perS, network.Nodes[node]) * ((toS - fromS) * share);
                }
            }
        }

        return new Prospect(
            [.. tracks.Select(track => track.Unit * track.VolumeM3), default],
            inflows,
            [.. tracks.Select(StormAt)]
        );
    }

    private Parcel StormAt(Track track, int node) =>
        track.Sensor.Expect([(areasM2[node] * StormMm / 1000) + (water.LocalInflowOf(node).DryM3s * StormS)], [StormS])[
            0
        ];

    private sealed record Track(ISewageSensor Sensor, PipeTrack Pipe)
    {
        /// <summary>A m³ of what the node holds and sends.</summary>
        public Parcel Unit { get; set; }

        public double VolumeM3 { get; set; }
    }
}
