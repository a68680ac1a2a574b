using TankEdge.Control.Estimation;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;
using TankEdge.Planning.Forecasts;
using TankEdge.Planning.Observers;
using TankEdge.Process;
using TankEdge.Process.Sewer;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// Keeps a model of the network running beside the real one: runoff from the gauges, water in the pipes, and the volume
/// of tanks that are silent. Where a tank's inflow differs from the model's, the difference corrects the forecast.
/// </summary>
internal sealed class NetworkObserver
{
    // With a gauge, the difference is a slow error of the model. Without one it is the rain itself.
    private const double SmoothingS = 2100;
    private const double FadeS = 2700;
    private const double CrestMarginM = 0.05;
    private const double WetMmPerHour = 0.05;

    private readonly Network network;
    private readonly GaugeWatch gauges;
    private readonly ForecastWeight forecasts;
    private readonly RainGuess? guess;
    private readonly (Catchment Catchment, int Node, int Gauge, RunoffModel Runoff)[] catchments;
    private readonly RunoffLosses[] losses;
    private readonly NodeTrack[] nodes;
    private double nowS;

    /// <param name="guess">Null lets the present rain die away.</param>
    public NetworkObserver(Network network, PredictiveSettings settings, RainGuess? guess = null)
    {
        this.guess = guess;
        losses = settings.Losses is not { } lossDesign
            ? []
            : [.. network.Gauges.Select(_ => new RunoffLosses(lossDesign, fraction: () => 0.5))];
        this.network = network;
        gauges = new GaugeWatch(network);
        forecasts = new ForecastWeight(network.Gauges, settings.ForecastStaleAfterS);
        nodes = [.. network.Nodes.Select(node => new NodeTrack(node))];
        var gaugeIndexes = network.Gauges.Index().ToDictionary(gauge => gauge.Item, gauge => gauge.Index);
        catchments =
        [
            .. network.Catchments.Select(area =>
                (
                    area,
                    network.IndexOf(area.DrainsTo) is >= 0 and var node ? node : network.Nodes.Count,
                    gaugeIndexes[area.Gauge],
                    new RunoffModel([
                        .. new[] { area.Surface, area.Pervious }
                            .OfType<RunoffSurface>()
                            .Select(part => new DrainedArea(part)),
                    ])
                )
            ),
        ];
    }

    public IReadOnlyList<double> OutflowsM3s => [.. nodes.Select(node => node.OutflowM3s)];

    /// <summary>True while rain is falling, running off, or forecast.</summary>
    public bool IsWet { get; private set; }

    /// <summary>The time since any gauge last had rain; 0 if none can tell.</summary>
    public double SinceRainS { get; private set; }

    /// <summary>
    /// How far ahead the rain is known and trusted, as of the latest <see cref="Update"/>: the forecast's reach, up to
    /// six hours, with each part shortened by how poorly that lead time has done. It is 0 without a fresh forecast.
    /// </summary>
    public double ForesightS => Forecast?.ForesightS ?? 0;

    public ForecastSummary? Forecast => forecasts.Summary;

    public double OutflowM3sOf(int node) => nodes[node].OutflowM3s;

    public double VolumeM3Of(int node) => nodes[node].VolumeM3 ?? 0;

    /// <summary>
    /// What came from a node's own catchments in the latest step, and what would have in dry weather.
    /// </summary>
    public (double FlowM3s, double DryM3s) LocalInflowOf(int node) =>
        (Math.Max(nodes[node].Local.FlowM3s + nodes[node].ErrorM3s, 0), nodes[node].Local.DryM3s);

    public void Update(NetworkState state, IReadOnlyList<NodeModel> models)
    {
        double stepS = Math.Min(state.ElapsedS, 86400);
        double[]? rainMm = gauges.Read(state.Reports);
        forecasts.Update(state.Utc, stepS, rainMm, state.Forecast);
        double[]? netMm =
            losses.Length == 0
                ? rainMm
                : [.. losses.Select((ground, gauge) => ground.NetRainMm(rainMm?[gauge] ?? 0, stepS))];
        guess?.Advance(netMm is [_, ..] ? netMm.Average() : 0, stepS);
        double[] inflowsM3s = new double[nodes.Length + 1];
        double[] dryM3s = new double[nodes.Length + 1];
        foreach ((Catchment catchment, int node, int gauge, RunoffModel runoff) in catchments)
        {
            runoff.Advance(netMm?[gauge] ?? 0, stepS);
            inflowsM3s[node] += runoff.FlowM3s + catchment.DryFlowM3sAt(state.Utc.Hour);
            dryM3s[node] += catchment.DryFlowM3sAt(state.Utc.Hour);
            if (node < nodes.Length)
                nodes[node].Local = (inflowsM3s[node], dryM3s[node]);
        }

        nowS = nowS + stepS;
        SinceRainS = rainMm?.Sum() == 0 ? SinceRainS + stepS : 0;
        double typicalFilling = Enumerable
            .Range(0, nodes.Length)
            .Average(node =>
                network.Nodes[node].Tank is { } tank ? TankStatus.Filling(tank, state.Reports[node]) : null
            )
            ?? 0;
        foreach (int node in network.UpstreamFirst)
        {
            NodeTrack track = nodes[node];
            track.VolumeM3 ??= typicalFilling * (network.Nodes[node].Tank?.Storage.CapacityM3 ?? 0);
            Follow(
                track,
                models[node],
                state.Reports[node],
                inflowsM3s[node] + track.DivertedInM3s,
                stepS,
                hasGauge: rainMm is not null && catchments.Length > 0
            );
            Parcel deliveredPerS = track.Pipe.Pass(Parcel.Of(track.OutflowM3s), nowS, Math.Max(stepS, 1));
            if (network.DownstreamOf(node) is >= 0 and var next)
                inflowsM3s[next] += deliveredPerS.VolumeM3;
            track.DivertedInM3s = 0;
            if (network.DiversionOf(node) is >= 0 and int side)
                nodes[side].DivertedInM3s += track.OverflowM3s;
        }
    }

    /// <summary>The volumes now, and all the water that will reach each node whatever is decided.</summary>
    public Outlook LookAhead(Horizon horizon, DateTime utc, bool withPipes = true)
    {
        Outlook outlook = new(network, horizon);
        double fineS = horizon.StepsS[0];
        double[] flowsM3s = new double[(int)Math.Round(horizon.LengthS / fineS)];
        double?[][]? forecastMm = forecasts.Unfold(utc, fineS, flowsM3s.Length);
        double[]?[] rainMm = new double[network.Gauges.Count][];
        IsWet = false;
        foreach ((Catchment catchment, int node, int gauge, RunoffModel runoff) in catchments)
        {
            runoff.Forecast(
                flowsM3s,
                fineS,
                rainMm[gauge] ??= Expect(runoff, forecastMm?[gauge], fineS, flowsM3s.Length)
            );
            for (int fine = 0, step = 0; fine < flowsM3s.Length; fine++)
            {
                step += fine * fineS >= horizon.StartS(step + 1) - 1e-6 ? 1 : 0;
                outlook.InflowM3[node][step] +=
                    (flowsM3s[fine] + catchment.DryFlowM3sAt(utc.AddSeconds((fine + 0.5) * fineS).Hour)) * fineS;

                IsWet |= flowsM3s[fine] > catchment.Surface.AreaM2 * WetMmPerHour / 3.6e6;
            }
        }

        for (int node = 0; node < nodes.Length; node++)
            AddCorrection(outlook, node);
        for (int node = 0; withPipes && node < nodes.Length; node++)
        {
            foreach ((double fromS, double toS, Parcel perS) in nodes[node].Pipe.Discharges)
                outlook.Send(node, perS.VolumeM3 * (toS - fromS), fromS - nowS, toS - nowS);
        }

        return outlook;
    }

    private static void Follow(
        NodeTrack track,
        NodeModel model,
        TankReport? report,
        double modelInflowM3s,
        double stepS,
        bool hasGauge
    )
    {
        double spanS = Math.Max(stepS, 1);
        TankStep expected = model.Step(
            track.VolumeM3 ?? 0,
            Math.Max(modelInflowM3s + track.ErrorM3s, 0) * spanS,
            spanS
        );
        track.VolumeM3 = expected.VolumeM3;
        track.OutflowM3s = expected.OutflowM3 / spanS;
        track.OverflowM3s = expected.OverflowM3 / spanS;
        double? errorM3s = null;
        if (model.Node.Tank is { } tank && report is not null)
        {
            double bypassedM3s = Math.Min(modelInflowM3s, tank.BypassM3s ?? 0);
            track.OutflowM3s = Math.Clamp(report.OutflowM3s.OrNull() + bypassedM3s ?? track.OutflowM3s, 0, 1e4);
            if (report.LevelM.TryGet(out double levelM))
            {
                track.VolumeM3 = Math.Clamp(tank.Storage.VolumeM3At(levelM), 0, tank.Storage.CapacityM3);

                // At an ideal crest the edge can only guess the inflow. Without a gauge, that guess is still the best
                // there is.
                bool isMeasured = !hasGauge || tank.Weir is not null || levelM < tank.Storage.DepthM - CrestMarginM;
                double? observed = report.InflowM3s.OrNull() + bypassedM3s;
                errorM3s = isMeasured && stepS > 0 && observed is > -1e4 and < 1e4 ? observed - modelInflowM3s : null;
            }
        }

        double share =
            errorM3s is null ? stepS / FadeS
            : hasGauge ? stepS / SmoothingS
            : 1;
        track.ErrorM3s += ((errorM3s ?? 0) - track.ErrorM3s) * Math.Min(share, 1);
    }

    // All catchments of one gauge have the same present intensity.
    private double[] Expect(RunoffModel runoff, double?[]? forecastMm, double stepS, int steps)
    {
        double[] rainMm = new double[steps];
        guess?.Fill(rainMm, stepS, runoff.RainMmPerS);
        for (int step = 0; guess is null && runoff.RainMmPerS > 0 && step < steps; step++)
            rainMm[step] = RunoffModel.FadingMm(runoff.RainMmPerS, step * stepS, (step + 1) * stepS);
        if (forecastMm is not null)
            forecasts.Blend(rainMm, forecastMm, stepS);
        return rainMm;
    }

    private void AddCorrection(Outlook outlook, int node)
    {
        outlook.StartM3[node] = nodes[node].VolumeM3 ?? 0;
        for (int step = 0; step < outlook.Horizon.Count; step++)
        {
            double stepS = outlook.Horizon.StepsS[step];
            double errorM3 =
                nodes[node].ErrorM3s * stepS * Math.Exp(-(outlook.Horizon.StartS(step) + (stepS / 2)) / FadeS);
            outlook.InflowM3[node][step] = Math.Max(outlook.InflowM3[node][step] + errorM3, 0);
        }
    }

    private sealed class NodeTrack(NetworkNode node)
    {
        public double? VolumeM3 { get; set; }

        public double OutflowM3s { get; set; }

        public double OverflowM3s { get; set; }

        /// <summary>What other nodes have diverted to it since it was last followed.</summary>
        public double DivertedInM3s { get; set; }

        /// <summary>The inflow that the tank reports, less the model's.</summary>
        public double ErrorM3s { get; set; }

        /// <summary>What the model has the node's own catchments send.</summary>
        public (double FlowM3s, double DryM3s) Local { get; set; }

        public PipeTrack Pipe { get; } = new(node);
    }
}
